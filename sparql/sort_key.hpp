#pragma once

#include <compare>
#include <cstdint>
#include <span>
#include <vector>

#include "rdf/term.hpp"

namespace wend::sparql {

/// A term's place in the total order of ORDER BY, MIN and MAX. It agrees with `<` wherever that is defined. It refers
/// to the text of its term.
class SortKey {
 public:
  explicit SortKey(rdf::TermView term);

  std::weak_ordering operator<=>(const SortKey& other) const;

 private:
  enum class Kind : std::uint8_t { unbound, blank, iri, not_a_number, number, time, duration, boolean, text, triple };

  rdf::TermView term_;
  Kind kind_ = Kind::text;
  /// The value as a double. It settles nearly every comparison, so that few need the exact value parsed again.
  double rough_ = 0;
};

/// The place of each term in the total order of ORDER BY, unbound first. Terms that tie, as 1 and 1.0 do, share a rank.
/// Each lexical form is parsed once, so this is much faster than comparing pairs.
std::vector<std::uint32_t> rank_terms(std::span<const rdf::TermView> terms);

}  // namespace wend::sparql
