#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "sparql/algebra.hpp"

namespace wend::sparql {

/// Which warnings are wanted. The planner asks about the variables in the query as it was written, and later about the
/// calls that it has not sent to an endpoint.
enum class Topics : std::uint8_t { all, variables, calls };

/// What the standard allows, but is nearly always a mistake that would silently empty an answer: a variable that
/// nothing binds, an ill-formed literal, and a call that fails for every solution. A SERVICE is for its endpoint to
/// judge.
std::vector<std::string> warnings_about(const Query& query, Topics topics = Topics::all);

}  // namespace wend::sparql
