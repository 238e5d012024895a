#include <algorithm>

#include "evaluation/compiler/compiler.hpp"
#include "planner/independent_parts.hpp"
#include "planner/walk.hpp"

namespace wend::evaluation {
namespace {

/// Whether the filter drops each row that the OPTIONAL has matched, before it looks anything up for it.
bool drops_matches(const sparql::Filter& filter, const sparql::Pattern& optional) {
  for (const sparql::Expression& condition : filter.conditions) {
    if (has_exists(condition)) return false;
    if (condition.function != sparql::Function::logical_not) continue;
    const sparql::Expression& test = condition.arguments.front();
    if (test.function == sparql::Function::bound && certain(optional.operands.back()).contains(test.variable)) {
      return !planner::uses<sparql::Select>(optional.operands.back());  // An open pass may not know its values.
    }
  }
  return false;
}

}  // namespace

void Compiler::compile_form(const sparql::Join& /*join*/, const sparql::Pattern& pattern, Flow& flow) {
  if (!pattern.operands.empty()) join(pattern, {}, flow);
}

void Compiler::join(const sparql::Pattern& pattern, const std::vector<sparql::Expression>& conditions, Flow& flow) {
  std::vector<JoinStep> steps;
  list_steps(pattern, flow, steps);
  for (const sparql::Expression& condition : conditions) steps.push_back({.condition = &condition});
  join_steps(steps, {steps.size(), pass_.steps.size()}, flow);
}

/// The planner puts a filter around all that precedes it, so a join continues in its first operand.
void Compiler::list_steps(const sparql::Pattern& pattern, const Flow& flow, std::vector<JoinStep>& steps) {
  const auto* filter = pattern.as<sparql::Filter>();
  const bool is_flat = filter != nullptr ? !filter->conditions.empty() && !draws_for_itself(pattern, flow) &&
                                               to_hide(flow, read_by(*filter), pattern.operands.front()).empty() &&
                                               planner::steps_of_equality_join(pattern).empty()
                                         : pattern.as<sparql::Join>() != nullptr && !pattern.operands.empty();
  if (!is_flat) return steps.push_back({.pattern = &pattern, .is_first = true});
  list_steps(pattern.operands.front(), flow, steps);
  for (std::size_t i = 1; i < pattern.operands.size(); ++i) steps.push_back({.pattern = &pattern.operands[i]});
  if (filter == nullptr) return;
  note_anti_join(*filter, pattern.operands.front());
  for (const sparql::Expression& condition : filter->conditions) steps.push_back({.condition = &condition});
  steps.back().ended_filter = &pattern;
}

void Compiler::note_anti_join(const sparql::Filter& filter, const sparql::Pattern& operand) {
  const sparql::Pattern* last = &operand;
  while (last->as<sparql::Join>() != nullptr && !last->operands.empty()) last = &last->operands.back();
  if (last->as<sparql::LeftJoin>() != nullptr && drops_matches(filter, *last)) anti_joins_.insert(last);
}

void Compiler::join_steps(JoinSteps steps, const JoinStart& start, Flow& flow) {
  while (!steps.empty()) {
    std::size_t done = 1;
    if (steps.front().pattern != nullptr && !steps.front().is_first) dedup(flow);
    if (steps.front().pattern == nullptr || !may_memoize(true, flow)) {
      join_step(steps.front(), start, flow);
    } else {
      done = with_inequalities_postponed(steps, start, flow);
      if (done == 0) done = segment(steps, start, flow);
    }
    steps = steps.subspan(done);
  }
}

void Compiler::join_step(const JoinStep& step, const JoinStart& start, Flow& flow) {
  if (step.pattern == nullptr) {
    condition(*step.condition, flow);
  } else {
    step.is_first ? pattern(*step.pattern, flow) : memoized_if_composite(*step.pattern, flow);
  }
  if (step.ended_filter != nullptr) count_step(*step.ended_filter, start.counted_steps, flow);
}

std::size_t Compiler::segment(JoinSteps steps, const JoinStart& start, Flow& flow) {
  const Segment found =
      segment_of(steps, [&](sparql::Variable variable) { return has_binding(flow, {variable}); }, subjects_);
  const auto compile = [&](Flow& chain) {
    if (found.narrow_size == 0) {
      pattern(*steps.front().pattern, chain);
    } else {
      narrow_segment(steps.first(found.narrow_size), steps[found.narrow_size], start, chain);
    }
    const std::size_t done = std::max<std::size_t>(found.narrow_size, 1);
    join_steps(steps.subspan(done, found.size - done), start, chain);
  };
  const bool is_leaf = found.size == 1 && steps.front().pattern->operands.empty();
  const bool is_whole = found.size == start.size || (found.size == 1 && steps.front().is_first && !is_leaf);
  // Whoever compiles a whole join puts a Memo around it. A leaf wastes no work, unless a Dedup drops its rows.
  if (is_whole || !found.is_deterministic || (is_leaf && scope_.set.region == nullptr)) {
    compile(flow);
  } else if (Memo* memo = memoized(true, true, flow, compile); is_leaf) {
    scope_.set.region->last_site().memo = memo;
  }
  return found.size;
}

void Compiler::narrow_segment(JoinSteps steps, const JoinStep& next, const JoinStart& start, Flow& flow) {
  std::vector<Memo::Probe> probes;
  if (next.condition != nullptr) probes = equality_probes(*next.condition, steps, flow);
  steps.front().is_first = !probes.empty();  // Then it has a Memo around it already.
  if (probes.empty()) return join_steps(steps, start, flow);
  const auto compile = [&](Flow& chain) { join_steps(steps, {steps.size(), start.counted_steps}, chain); };
  memoized(true, true, flow, compile, std::move(probes));
}

std::size_t Compiler::with_inequalities_postponed(JoinSteps steps, const JoinStart& start, Flow& flow) {
  if (!may_drop_rows() || scope_.set.is_for_lookups) return 0;
  const JoinSteps window = steps.first(std::min(steps.size(), longest_segment));
  std::vector<JoinStep> planned(window.begin(), window.end());
  const std::size_t size = postpone_inequalities(
      steps, [&](sparql::Variable variable) { return has_binding(flow, {variable}); },
      [&](sparql::Variable variable) { return is_sure(flow, variable); }, options_.listener != nullptr);
  if (size == 0 || options_.listener == nullptr) return 0;

  // An inequality spares the look-ups after it. So those come from a chain of their own, in the planned order.
  const std::size_t counted = pass_.steps.size();
  Flow lookups = side_branch(flow);
  for_lookups_only(lookups, [&](Flow& chain) { join_steps(JoinSteps(planned).first(size), start, chain); });
  pass_.steps.shrink_to(counted);

  const bool counted_muted = std::exchange(counts_muted_steps_, !explainer_.is_muted());
  const StepExplainer::Muted muted(explainer_);
  Listener* const listener = std::exchange(options_.listener, nullptr);
  join_steps(steps.first(size), start, flow);
  options_.listener = listener;
  counts_muted_steps_ = counted_muted;
  flow.fetched = std::move(lookups.fetched);
  flow.passed = std::move(lookups.passed);
  return size;
}

}  // namespace wend::evaluation
