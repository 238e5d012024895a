#include "planner/independent_parts.hpp"

#include <algorithm>
#include <map>

#include "planner/equality_joins.hpp"
#include "planner/walk.hpp"
#include "sparql/variables.hpp"

namespace wend::planner {
namespace {

using sparql::Variables;

/// Filters within filters are each looked at anew, so long joins are left as they are.
constexpr std::size_t most_steps = 64;

/// The planner puts a filter around all that precedes it, so nested filters continue in their first operand.
void list_steps(const sparql::Pattern& pattern, std::vector<Step>& steps) {
  const auto* filter = pattern.as<sparql::Filter>();
  if ((filter == nullptr && pattern.as<sparql::Join>() == nullptr) || pattern.operands.empty()) {
    return steps.push_back({.pattern = &pattern});
  }
  list_steps(pattern.operands.front(), steps);
  for (std::size_t i = 1; i < pattern.operands.size(); ++i) steps.push_back({.pattern = &pattern.operands[i]});
  if (filter == nullptr) return;
  for (const bool equalities : {true, false}) {
    for (const sparql::Expression& condition : filter->conditions) {
      if (is_equality_of_variables(condition) == equalities) steps.push_back({.condition = &condition});
    }
  }
}

/// Orders the two inputs as the sides of the equality, if each side reads only one of them.
bool align_inputs(Step& step, const std::map<std::size_t, Variables>& parts) {
  if (step.inputs.size() != 2 || step.condition == nullptr || !is_equality_of_variables(*step.condition)) return false;
  const auto reads = [&](std::size_t side, std::size_t input) {
    return shares(mentioned(step.condition->arguments[side]), parts.at(step.inputs[input]));
  };
  if (reads(0, 1)) std::swap(step.inputs[0], step.inputs[1]);
  return !reads(0, 1) && !reads(1, 0);
}

}  // namespace

std::vector<Step> steps_of_equality_join(const sparql::Pattern& filter) {
  if (std::ranges::none_of(filter.as<sparql::Filter>()->conditions, is_equality_of_variables)) return {};
  std::vector<Step> steps;
  list_steps(filter, steps);
  if (steps.size() > most_steps || !is_deterministic(filter) || asks_endpoints(filter)) return {};

  std::map<std::size_t, Variables> parts;  // By the number of their latest step.
  for (std::size_t i = 0; i < steps.size(); ++i) {
    Step& step = steps[i];
    Variables variables = step.pattern != nullptr ? mentioned(*step.pattern) : mentioned(*step.condition);
    for (const auto& [latest, its_variables] : parts) {
      if (shares(variables, its_variables)) step.inputs.push_back(latest);
    }
    step.equates_inputs = align_inputs(step, parts);
    for (const std::size_t input : step.inputs) variables.merge(parts.extract(input).mapped());
    parts[i] = std::move(variables);
  }
  if (std::ranges::none_of(steps, &Step::equates_inputs)) return {};
  Step& last = steps.emplace_back();
  for (const auto& [latest, variables] : parts) last.inputs.push_back(latest);
  return steps;
}

}  // namespace wend::planner
