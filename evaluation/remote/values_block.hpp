#pragma once

#include <set>
#include <string>
#include <vector>

#include "rdf/term.hpp"

namespace wend::evaluation {

/// A pattern joined with the keys of a bind join, as SPARQL text without braces around it.
///
/// Keys with a typed literal are numbered, since stores give those back in their own spellings. A string is alone in
/// its key, and goes out in each spelling by which a store may hold it. It gets no number: for a table of several
/// columns Virtuoso 7.2 scans the whole predicate, and loses the rows of tagged strings.
struct ValuesBlock {
  /// What is the same for all blocks of one pattern.
  struct Form {
    const std::vector<std::string>& names;    ///< Of the keys' columns.
    const std::string& number_name;           ///< A variable that the pattern does not have.
    const std::set<std::string>& cased_tags;  ///< The spellings of language tags that the query has met.
    bool counts_rows = false;                 ///< It matters how often a solution comes.
  };

  /// All keys bind the same columns. `pattern` has its braces.
  ValuesBlock(const std::vector<std::vector<rdf::TermView>>& keys, const std::string& pattern, const Form& form);

  std::string text;
  /// The rows have a number. A solution that comes with several has been matched by several lines of one key.
  bool has_number = false;
  std::vector<std::size_t> numbered;  ///< The place among the keys that each number stands for, if it stands for one.
  bool repeats_rows = false;          ///< Several lines may match one solution, with nothing to tell its rows apart.
};

/// Real data has IRIs with spaces and the like. A key with one must be alone in its block.
bool is_unwritable(rdf::TermView term);

/// A literal with or without a language, whose value is its text.
inline bool is_string(rdf::TermView term) { return term.is_literal() && term.datatype.empty(); }

/// Virtuoso refuses a whole block for one ill-formed literal, duration or geometry.
bool may_be_refused(rdf::TermView term);

}  // namespace wend::evaluation
