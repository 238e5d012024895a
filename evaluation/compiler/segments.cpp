#include "evaluation/compiler/segments.hpp"

#include <algorithm>
#include <vector>

#include "planner/walk.hpp"
#include "sparql/variables.hpp"

namespace wend::evaluation {
namespace {

using sparql::Function;
using sparql::Variables;

Variables mentioned_in(const JoinStep& step) {
  return step.pattern != nullptr ? mentioned(*step.pattern) : mentioned(*step.condition);
}

/// The variables that some steps read of the rows before them, and those that they bind.
struct Reach {
  Variables key, own;

  [[nodiscard]] bool is_widened_by(const Variables& variables, const VariableTest& is_bound) const {
    return std::ranges::any_of(variables, [&](sparql::Variable v) { return is_bound(v) && !key.contains(v); });
  }
  void add(const Variables& variables, const VariableTest& is_bound) {
    for (const sparql::Variable variable : variables) (is_bound(variable) ? key : own).insert(variable);
  }
};

bool is_plain(const sparql::Expression& condition) { return !has_exists(condition) && is_deterministic(condition); }

/// The triple pattern that this is, with plain filters or without.
const sparql::Triple* plain_triple(const sparql::Pattern& pattern) {
  const auto* filter = pattern.as<sparql::Filter>();
  const bool is_wrapper = filter != nullptr ? std::ranges::all_of(filter->conditions, is_plain)
                                            : pattern.as<sparql::Join>() != nullptr && pattern.operands.size() == 1;
  return is_wrapper ? plain_triple(pattern.operands.front()) : pattern.as<sparql::Triple>();
}

bool is_deterministic_step(const JoinStep& step) {
  return step.pattern != nullptr ? is_deterministic(*step.pattern) : is_deterministic(*step.condition);
}

bool asks_endpoints(const sparql::Expression& condition) {
  bool asks = false;
  planner::for_each_exists(condition, [&](const sparql::Pattern& one) { asks = asks || planner::asks_endpoints(one); });
  return asks;
}

bool is_inequality(const sparql::Expression& condition) {
  if (condition.function == Function::logical_or) return std::ranges::any_of(condition.arguments, is_inequality);
  return (condition.function >= Function::not_equal && condition.function <= Function::greater_or_equal) ||
         is_inequality_of_variables(condition);
}

}  // namespace

Segment segment_of(JoinSteps steps, const VariableTest& is_bound, const Subjects& subjects) {
  Segment segment;
  Reach reach;
  std::size_t last_widening = 0;
  for (std::size_t i = 0; i < std::min(steps.size(), longest_segment); ++i) {
    const JoinStep& step = steps[i];
    if (!is_deterministic_step(step)) {
      segment.is_deterministic = i > 0;
      break;
    }
    Variables variables = mentioned_in(step);
    // A key that has a resource tells few more rows apart if it has a value of that resource too. The key with few
    // values is then that of a later pattern, whose segment must reach this step.
    const bool has_later_pattern = i > 1 && steps[1].pattern != nullptr;
    const bool compares_values = step.condition != nullptr && !is_inequality_of_variables(*step.condition);
    const auto widens = [&](sparql::Variable variable) {
      const auto subject = subjects.find(variable);
      const bool is_value_of_key = subject != subjects.end() && reach.key.contains(subject->second);
      return is_bound(variable) && !(is_value_of_key && has_later_pattern && compares_values);
    };
    if (reach.is_widened_by(variables, widens)) last_widening = i;
    if (i == 0 || sparql::shares(variables, reach.own)) {
      segment = {i + 1, last_widening};
    } else {
      std::erase_if(variables, std::not_fn(is_bound));
    }
    reach.add(variables, is_bound);
  }
  return segment;
}

std::size_t postpone_inequalities(JoinSteps steps, const VariableTest& is_bound, const VariableTest& is_sure,
                                  bool only_triples) {
  std::vector<JoinStep> kept;
  std::vector<JoinStep> postponed;
  std::size_t last_moved = 0;
  Reach reach;
  Variables matched;
  const auto has_value = [&](sparql::Variable variable) { return matched.contains(variable) || is_sure(variable); };
  for (const JoinStep& step : steps.first(std::min(steps.size(), longest_segment))) {
    const sparql::Triple* triple = step.pattern != nullptr ? plain_triple(*step.pattern) : nullptr;
    const bool is_simple = step.pattern != nullptr ? triple != nullptr : is_plain(*step.condition);
    if (!is_simple && (only_triples || !is_deterministic_step(step))) break;
    const Variables variables = mentioned_in(step);
    if (!kept.empty() && reach.is_widened_by(variables, is_bound)) {
      const bool can_wait = is_simple && step.pattern == nullptr && is_inequality(*step.condition);
      if (!can_wait || !std::ranges::all_of(variables, has_value)) break;
      postponed.push_back(step);
      continue;
    }
    if (!postponed.empty()) {
      const auto* subject = triple != nullptr ? std::get_if<sparql::Variable>(&triple->subject) : nullptr;
      const bool may_pass =
          step.pattern == nullptr ? !asks_endpoints(*step.condition) : subject != nullptr && has_value(*subject);
      if (!may_pass || !sparql::shares(variables, reach.own)) break;
      last_moved = kept.size() + postponed.size() + 1;
    }
    kept.push_back(step);
    reach.add(variables, is_bound);
    if (step.pattern != nullptr) matched.merge(certain(*step.pattern));
  }
  if (last_moved == 0) return 0;
  std::ranges::copy(postponed, std::ranges::copy(kept, steps.begin()).out);
  return kept.size() + postponed.size();
}

bool is_inequality_of_variables(const sparql::Expression& condition) {
  const bool is_negated = condition.function == Function::logical_not;
  const sparql::Expression& test = is_negated ? condition.arguments.front() : condition;
  const bool is_unequal = is_negated ? test.function == Function::equal || test.function == Function::same_term
                                     : test.function == Function::not_equal;
  return is_unequal && test.arguments[0].function == Function::variable &&
         test.arguments[1].function == Function::variable && test.arguments[0].variable != test.arguments[1].variable;
}

}  // namespace wend::evaluation
