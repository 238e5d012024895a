#pragma once

#include <cstddef>

#include "sparql/algebra.hpp"

namespace wend::planner {

/// Moves each OPTIONAL and MINUS behind the patterns that are joined after it, where that means the same. Their
/// look-ups cannot be pruned, so they should be made only for the rows that all else has let through. The query must be
/// ordered. Returns how many were moved.
std::size_t defer_optionals(sparql::Query& query);

}  // namespace wend::planner
