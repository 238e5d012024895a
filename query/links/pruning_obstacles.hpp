#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "heuristics/settings.hpp"
#include "planner/explanation.hpp"
#include "planner/settings.hpp"

/// Where a query that asks for pruning cannot have it, and why.
namespace wend::query {

/// What keeps the whole query from being pruned; empty if nothing does, or if it does not ask for pruning.
std::string_view pruning_obstacle(const heuristics::Settings& settings, planner::Reach reach, bool asks_endpoints);

/// Enters such an obstacle at each step that looks a variable up.
void rule_out_pruning(std::vector<planner::ExplainedStep>& steps, std::string_view obstacle);

/// "pattern: reason" for each step that is not pruned.
std::vector<std::string> unpruned_steps(const std::vector<planner::ExplainedStep>& steps);

/// The warning for a query of which no step is pruned, though some look variables up; empty for any other.
std::string nothing_pruned_warning(const std::vector<planner::ExplainedStep>& steps);

}  // namespace wend::query
