#pragma once

#include <string>
#include <vector>

#include "sparql/algebra.hpp"

namespace wend::sparql {

/// The calls that the standard allows but that fail for every solution, and so would silently empty an answer: of an
/// unknown function, or with a malformed regular expression. Those inside a SERVICE are for its endpoint to judge.
std::vector<std::string> warnings_about(const Query& query);

}  // namespace wend::sparql
