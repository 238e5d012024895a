#pragma once

#include <array>
#include <vector>

#include "rdf/packed_terms.hpp"
#include "rdf/term.hpp"

namespace wend::rdf {

/// In a pattern, it matches every IRI that starts with `start`. No pattern has a blank node, so that kind marks it.
inline TermView any_iri_in(std::string_view start) { return TermView::blank(start); }

/// Adds the pattern that matches every triple with this predicate, and with this object if that is bound.
inline void add_pattern(PackedTerms& patterns, TermView predicate, TermView object = {}) {
  for (const TermView& term : {TermView{}, predicate, object}) patterns.push_back(term);
}

/// Tells the triples that a query can use from the rest.
class TripleFilter {
 public:
  /// Three terms for each pattern; an unbound one matches anything.
  explicit TripleFilter(const PackedTerms& patterns);

  [[nodiscard]] bool accepts(TermView subject, TermView predicate, TermView object) const;
  [[nodiscard]] const std::vector<std::array<Term, 3>>& patterns() const { return patterns_; }

 private:
  /// A byte that a pattern demands of the predicate, which rules most triples out. IRIs differ most at their ends.
  struct Clue {
    std::size_t length = 0;  ///< Up to and with that byte; 0 if any predicate fits.
    char last = 0;
  };

  std::vector<std::array<Term, 3>> patterns_;
  std::vector<Clue> clues_;  ///< One for each pattern.
};

}  // namespace wend::rdf
