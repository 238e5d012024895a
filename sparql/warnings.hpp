#pragma once

#include <string>
#include <vector>

#include "sparql/algebra.hpp"

namespace wend::sparql {

/// What the standard allows, but is nearly always a mistake that would silently empty an answer: a variable that
/// nothing binds, an ill-formed literal, and a call that fails for every solution. A SERVICE is for its endpoint to
/// judge.
std::vector<std::string> warnings_about(const Query& query);

}  // namespace wend::sparql
