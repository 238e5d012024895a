#pragma once

#include <array>
#include <vector>

#include "rdf/packed_terms.hpp"
#include "rdf/term.hpp"

namespace wend::rdf {

/// Tells the triples that a query can use from the rest.
class TripleFilter {
 public:
  /// Three terms for each pattern; an unbound one matches anything.
  explicit TripleFilter(const PackedTerms& patterns);

  [[nodiscard]] bool accepts(TermView subject, TermView predicate, TermView object) const;
  [[nodiscard]] const std::vector<std::array<Term, 3>>& patterns() const { return patterns_; }

 private:
  std::vector<std::array<Term, 3>> patterns_;
};

}  // namespace wend::rdf
