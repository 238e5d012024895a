#include <algorithm>

#include "evaluation/compiler/compiler.hpp"
#include "evaluation/operators/distinct.hpp"
#include "evaluation/operators/extend.hpp"
#include "evaluation/operators/filter.hpp"
#include "evaluation/operators/fork.hpp"
#include "evaluation/operators/plumbing.hpp"
#include "planner/walk.hpp"

namespace wend::evaluation {

sparql::Variables Compiler::read_by(const sparql::Filter& filter) {
  sparql::Variables variables;
  for (const sparql::Expression& expression : filter.conditions) variables.merge(sparql::mentioned(expression));
  return variables;
}

void Compiler::compile_form(const sparql::Filter& filter, const sparql::Pattern& pattern, Flow& flow) {
  if (join_by_equality(pattern, flow) || compiled_with_hidden(pattern, read_by(filter), flow)) return;
  note_anti_join(filter, pattern.operands.front());
  join(pattern.operands.front(), filter.conditions, flow);
}

void Compiler::compile_form(const sparql::Extend& extend, const sparql::Pattern& pattern, Flow& flow) {
  const auto& [variable, expression] = extend.assignment;
  sparql::Variables variables = sparql::mentioned(expression);
  variables.insert(variable);
  if (compiled_with_hidden(pattern, variables, flow)) return;
  this->pattern(pattern.operands.front(), flow);
  assign(expression, slot_of(variable), flow);
}

void Compiler::condition(const sparql::Expression& condition, Flow& flow) {
  const Liveness::Point start = liveness_.now();
  const bool settled = is_settled(condition);
  if (!options_.sealed && settled && condition.function == sparql::Function::exists) {
    // A match cannot be taken back, so the row goes on with the first.
    const sparql::Pattern& exists = condition.pattern.front();
    memoized(is_deterministic(exists), true, flow, [&](Flow& chain) {
      const Slot tag = new_slot();
      append<Tag>(chain, tag);
      Flow inner = chain;
      substituted(exists, inner, "EXISTS", true, [&](Flow& scoped) {
        const SetRegion region = as_set(is_deterministic(exists), scoped, [&](Flow& set) { pattern(exists, set); });
        use(tag);
        region.configure(liveness_);
      });
      chain.tail = inner.tail;
      append<Distinct>(chain, tag, Slots(), false);
    });
    return;
  }
  Formula compiled = formula(condition, flow);
  if (is_inequality_of_variables(condition)) liveness_.mark_inequality(start, scope_.number);
  if (options_.sealed || (settled && !sparql::has_exists(condition))) {
    append<Filter>(flow, std::move(compiled));
  } else {
    mark_tentative(flow);
    dedup_tentative(flow);
  }
}

void Compiler::assign(const sparql::Expression& expression, Slot slot, Flow& flow) {
  Formula compiled = formula(expression, flow);
  const bool is_copy = expression.function == sparql::Function::variable;
  const bool surely = expression.function == sparql::Function::constant ||
                      (is_copy && flow.sure.contains(slot_of(expression.variable)));
  if (options_.sealed || (is_settled(expression) && !sparql::has_exists(expression))) {
    last_extend_ = &append<Extend>(flow, std::move(compiled), use(slot), flow.tail != last_extend_);
    return bind(flow, slot, surely);
  }
  mark_tentative(flow);
  if (is_late(expression)) {
    unsettled_.insert(slot);
    late_.insert(slot);
    return dedup_tentative(flow);
  }
  // The value is not known before the end. Each value that it may come to have drives look-ups.
  Fork& fork = append<Fork>(flow);
  std::vector<Flow> outcomes;
  for (const bool exists : {true, false}) {
    Flow& outcome = outcomes.emplace_back(branch_of(flow));
    fork.add(*outcome.tail);
    compiled.assume(exists);
    append<Extend>(outcome, compiled, use(slot), true);
  }
  flow = merge(std::move(outcomes));
  bind(flow, slot, false);
  unsettled_.insert(slot);
  dedup_tentative(flow);
}

Slot Compiler::computed(const sparql::Expression& expression, Flow& flow) {
  if (expression.function == sparql::Function::variable) return slot_of(expression.variable);
  const Slot slot = new_slot();
  assign(expression, slot, flow);
  return slot;
}

Formula Compiler::formula(const sparql::Expression& expression, Flow& flow) {
  Formula compiled(environment_, expression);
  for (const sparql::Variable variable : sparql::mentioned(expression)) compiled.read(variable, slot_of(variable));
  const bool negated = expression.function == sparql::Function::logical_not;
  planner::for_each_exists(expression, [&](const sparql::Pattern& exists) {
    Flow inner = branch_of(flow);
    Operator& entry = *inner.tail;
    const bool repeats = is_deterministic(exists);
    SetScope outer = std::exchange(scope_.set, {});  // Each row needs its answer.
    memoized(repeats, options_.sealed, inner, [&](Flow& chain) {
      substituted(exists, chain, negated ? "NOT EXISTS" : "EXISTS", false,
                  [&](Flow& scoped) { as_test(repeats, scoped, [&](Flow& set) { pattern(exists, set); }); });
    });
    scope_.set = std::move(outer);
    if (options_.sealed) {
      append<Sink>(inner, [](Row) { return false; });
      return compiled.decide(exists, entry);
    }
    Fork& fork = append<Fork>(flow);
    flow = branch_of(flow);
    fork.add(entry);
    fork.add(*flow.tail);
  });
  return compiled;
}

void Compiler::substituted(const sparql::Pattern& exists, Flow& flow, std::string_view within, bool prunable,
                           const Compile& compile) {
  is_chain_ = false;
  Scope outer = enter(within, prunable);
  for (const sparql::Variable variable : sparql::mentioned(exists)) {
    const auto known = outer.slots.find(variable);
    if (known == outer.slots.end() || !flow.maybe.contains(known->second)) continue;
    if (flow.sure.contains(known->second)) {
      scope_.slots[variable] = use(known->second);
      flow.grounded.insert(known->second);
    } else {
      // The pattern may bind it, which must not show outside.
      unify(flow, known->second, slot_of(variable));
    }
    scope_.substituted.insert(variable);
  }
  compile(flow);
  scope_ = std::move(outer);
}

bool Compiler::is_settled(const sparql::Expression& expression) {
  return unsettled_.empty() || std::ranges::none_of(sparql::mentioned(expression), [&](sparql::Variable variable) {
           return unsettled_.contains(slot_of(variable));
         });
}

bool Compiler::is_late(const sparql::Expression& expression) {
  std::size_t unknowns = 0;
  planner::for_each_exists(expression, [&](const sparql::Pattern& /*exists*/) { ++unknowns; });
  for (const sparql::Variable variable : sparql::mentioned(expression)) {
    if (late_.contains(slot_of(variable))) return true;
    unknowns += unsettled_.count(slot_of(variable));
  }
  // Tentative rows have each possible value of one unknown, but not each combination of two, as of MIN and MAX.
  return unknowns > 1;
}

}  // namespace wend::evaluation
