#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "rdf/term.hpp"

namespace wend::sparql {

/// The place of each term in the total order of ORDER BY, unbound first. Terms that tie, as 1 and 1.0 do, share a rank.
/// Each lexical form is parsed once, so this is much faster than comparing pairs.
std::vector<std::uint32_t> rank_terms(std::span<const rdf::TermView> terms);

}  // namespace wend::sparql
