#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "sparql/algebra.hpp"

namespace wend::sparql {

/// A planner asks about the variables of the query as it was written, and about the calls that it has left to wend.
enum class Topics : std::uint8_t { all, variables, calls };

/// What the standard allows, but is nearly always a mistake that would silently empty an answer: a variable that
/// nothing binds, an ill-formed literal, and a call that fails for every solution. A SERVICE is for its endpoint to
/// judge.
std::vector<std::string> warnings_about(const Query& query, Topics topics = Topics::all);

}  // namespace wend::sparql
