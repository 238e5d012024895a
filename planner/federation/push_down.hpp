#pragma once

#include <string>
#include <vector>

#include "planner/federation/analyzer.hpp"

namespace wend::planner {

/// The endpoints that may have a part in a pattern that has been through `select_datasets`.
std::vector<std::string> endpoints_used_by(const sparql::Pattern& pattern, const VoidStore& store);

/// Decides what each endpoint is sent, for a query that has been ordered. Every Sourced gets its `sent` form.
///
/// Conditions that have no portable form move out of their Sourced. In a closed world, the largest parts that one
/// endpoint alone can answer become one Sourced each, and DISTINCT and LIMIT go along where that is safe.
void push_down(sparql::Query& query, const VoidStore& store, World world);

/// Sends the LIMIT along with a SERVICE that is all of a query's pattern.
void push_limit_into_service(sparql::Query& query);

}  // namespace wend::planner
