#pragma once

#include "sparql/algebra.hpp"

namespace wend::planner {

/// Whether each solution over a part of the data is also one over the whole. That is false, among others, of OPTIONAL,
/// negation, aggregates, and ORDER BY with LIMIT. It looks into SERVICE too.
bool is_monotone(const sparql::Pattern& pattern);

}  // namespace wend::planner
