#pragma once

#include <set>
#include <string>
#include <vector>

#include "rdf/term.hpp"

namespace wend::evaluation {

/// The keys of a bind join as SPARQL text.
struct ValuesBlock {
  /// What is the same for all blocks of one pattern.
  struct Form {
    const std::vector<std::string>& names;    ///< Of the keys' columns.
    const std::string& number_name;           ///< A variable that the pattern does not have.
    const std::set<std::string>& cased_tags;  ///< The spellings of language tags that the query has met.
    bool numbers_each_spelling = false;       ///< Otherwise all spellings of a key have one number.
  };

  /// All keys bind the same columns. A literal goes out in each spelling by which a store may hold it.
  ValuesBlock(const std::vector<std::vector<rdf::TermView>>& keys, const Form& form);

  std::string before;  ///< The VALUES, to stand before the pattern.
  std::string after;   ///< A FILTER for each IRI that SPARQL cannot write.
  /// The place among the keys that each number stands for. Empty if the keys have no numbers, since every store gives
  /// them back as they were sent.
  std::vector<std::size_t> numbered;
  bool repeats_keys = false;  ///< Some key has several lines, which a store may match to the same rows.
};

/// Real data has IRIs with spaces and the like. A key with one must be alone in its block.
bool is_unwritable(rdf::TermView term);

/// Whether a store might print the term otherwise than it was sent.
bool may_be_respelled(rdf::TermView term);

}  // namespace wend::evaluation
