#pragma once

#include <optional>

#include "tests/referee/session.hpp"

namespace wend::testing {

/// The rows of a SELECT by the definitions of the standard: bottom up, with no plan, no index and no binding passed
/// sideways. It shares only the functions and the order of terms with the engine. Empty if it meets too many solutions.
/// Every SERVICE answers from `service`.
std::optional<Lines> referee(const sparql::Query& query, const Documents& documents, const Documents& service = {});

}  // namespace wend::testing
