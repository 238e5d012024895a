#pragma once

#include "evaluation/store.hpp"
#include "planner/costs.hpp"

namespace wend::evaluation {

/// What the planner is to know of the triples that have the constants of a pattern.
planner::Matches matches_in(const Store& store, const sparql::Triple& pattern);

}  // namespace wend::evaluation
