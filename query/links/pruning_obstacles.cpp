#include "query/links/pruning_obstacles.hpp"

#include <algorithm>
#include <utility>

namespace wend::query {

std::string_view pruning_obstacle(const heuristics::Settings& settings, planner::Reach reach, bool asks_endpoints) {
  if (settings.mode == heuristics::Mode::exact) return "";
  if (asks_endpoints) return "nothing is pruned in a query that asks endpoints";
  const bool is_wide = reach == planner::Reach::match || reach == planner::Reach::all;
  return is_wide ? "nothing is pruned unless the reach is plan" : "";
}

void rule_out_pruning(std::vector<planner::ExplainedStep>& steps, std::string_view obstacle) {
  for (planner::ExplainedStep& step : steps) {
    if (std::exchange(step.prunable, false) || !step.not_pruned_because.empty()) step.not_pruned_because = obstacle;
  }
}

std::vector<std::string> unpruned_steps(const std::vector<planner::ExplainedStep>& steps) {
  std::vector<std::string> lines;
  for (const planner::ExplainedStep& step : steps) {
    if (!step.not_pruned_because.empty()) lines.push_back(step.pattern + ": " + step.not_pruned_because);
  }
  return lines;
}

std::string nothing_pruned_warning(const std::vector<planner::ExplainedStep>& steps) {
  const auto first = std::ranges::find_if(steps, [](const auto& step) { return !step.not_pruned_because.empty(); });
  if (first == steps.end() || std::ranges::any_of(steps, &planner::ExplainedStep::prunable)) return "";
  return "nothing is pruned at " + first->pattern + ", nor elsewhere: " + first->not_pruned_because;
}

}  // namespace wend::query
