#pragma once

#include <optional>

#include "tests/evaluation/session.hpp"

namespace wend::testing {

/// The rows of a SELECT by the definitions of the standard: bottom up, with no plan, no index and no binding passed
/// sideways. It shares only the functions and the order of terms with the engine. Empty if it meets too many solutions.
std::optional<Lines> referee(const sparql::Query& query, const Documents& documents);

}  // namespace wend::testing
