#include "sparql/variables.hpp"

#include <algorithm>
#include <array>
#include <span>

#include "base/checkpoint.hpp"

namespace wend::sparql {
namespace {

void insert_node(Variables& variables, const Node& node) {
  if (const auto* variable = std::get_if<Variable>(&node)) variables.insert(*variable);
}

/// The variables that the operator binds by matching data.
void insert_matched(Variables& variables, const Pattern& pattern) {
  checkpoint();
  if (const auto* triple = pattern.as<Triple>()) {
    for (const Node* node : {&triple->subject, &triple->predicate, &triple->object}) insert_node(variables, *node);
  }
  if (const auto* parts = pattern.as<TripleTermPattern>()) {
    for (const Node* node : {&parts->subject, &parts->predicate, &parts->object}) insert_node(variables, *node);
  }
  const auto* closure = pattern.as<Closure>();
  if (const PathTriple* path = closure != nullptr ? &closure->triple : pattern.as<PathTriple>()) {
    insert_node(variables, path->subject);
    insert_node(variables, path->object);
  }
  if (const auto* graph = pattern.as<Graph>()) insert_node(variables, graph->name);
}

void insert_in_scope(Variables& variables, const Pattern& pattern) {
  insert_matched(variables, pattern);
  std::span<const Pattern> operands = pattern.operands;
  if (const auto* select = pattern.as<Select>()) {
    variables.insert(select->projection.begin(), select->projection.end());
    return;
  }
  if (pattern.as<Closure>() != nullptr) return;
  if (pattern.as<Minus>() != nullptr) operands = operands.first(1);
  if (const auto* values = pattern.as<Values>()) variables.insert(values->variables.begin(), values->variables.end());
  if (const auto* extend = pattern.as<Extend>()) variables.insert(extend->assignment.variable);
  for (const Pattern& operand : operands) insert_in_scope(variables, operand);
  if (const auto* parts = pattern.as<TripleTermPattern>()) variables.erase(parts->term);
}

bool cannot_fail(const Expression& expression, const Variables& bound) {
  return expression.function == Function::constant ||
         (expression.function == Function::variable && bound.contains(expression.variable));
}

void insert_full_columns(Variables& variables, const Values& values) {
  for (std::size_t column = 0; column < values.variables.size(); ++column) {
    const auto is_filled = [&](const auto& row) { return row[column].view().bound(); };
    if (std::ranges::all_of(values.rows, is_filled)) variables.insert(values.variables[column]);
  }
}

Variables certain_after(const Select& select, Variables bound) {
  if (select.grouped) {
    Variables of_group;
    for (const Assignment& key : select.group_by) {
      if (cannot_fail(key.expression, bound)) of_group.insert(key.variable);
    }
    for (const Aggregate& aggregate : select.aggregates) {
      if (aggregate.kind == Aggregate::Kind::count) of_group.insert(aggregate.result);
    }
    bound = std::move(of_group);
  }
  if (select.values) insert_full_columns(bound, *select.values);
  for (const Assignment& assignment : select.assignments) {
    if (cannot_fail(assignment.expression, bound)) bound.insert(assignment.variable);
  }
  Variables projected(select.projection.begin(), select.projection.end());
  std::erase_if(projected, [&](Variable variable) { return !bound.contains(variable); });
  return projected;
}

Variables certain_in_all(std::span<const Pattern> branches) {
  if (branches.empty()) return {};
  Variables common = certain(branches.front());
  for (const Pattern& branch : branches.subspan(1)) {
    const Variables bound = certain(branch);
    std::erase_if(common, [&](Variable variable) { return !bound.contains(variable); });
  }
  return common;
}

void insert_mentioned(Variables& variables, const Pattern& pattern);

void insert_mentioned(Variables& variables, const Expression& expression) {
  if (expression.function == Function::variable || expression.function == Function::bound) {
    variables.insert(expression.variable);
  }
  for (const Expression& argument : expression.arguments) insert_mentioned(variables, argument);
  for (const Pattern& pattern : expression.pattern) insert_mentioned(variables, pattern);
}

void insert_mentioned(Variables& variables, const Pattern& pattern) {
  insert_matched(variables, pattern);
  if (pattern.as<Closure>() != nullptr) return;
  if (const auto* values = pattern.as<Values>()) variables.insert(values->variables.begin(), values->variables.end());
  if (const auto* extend = pattern.as<Extend>()) variables.insert(extend->assignment.variable);
  if (const auto* service = pattern.as<Service>()) insert_node(variables, service->endpoint);
  if (const auto* select = pattern.as<Select>()) {
    variables.insert(select->projection.begin(), select->projection.end());
    for (const Assignment& key : select->group_by) variables.insert(key.variable);
    for (const Aggregate& aggregate : select->aggregates) variables.insert(aggregate.result);
    for (const Assignment& assignment : select->assignments) variables.insert(assignment.variable);
    if (select->values) variables.insert(select->values->variables.begin(), select->values->variables.end());
  }
  for (const Expression* expression : expressions_of(pattern)) insert_mentioned(variables, *expression);
  for (const Pattern& operand : pattern.operands) insert_mentioned(variables, operand);
}

bool has_random_call(const auto& part) {
  return std::ranges::any_of(std::array{Function::rand, Function::uuid, Function::struuid, Function::bnode},
                             [&](Function function) { return calls(part, function); });
}

}  // namespace

bool shares(const Variables& some, const Variables& others) {
  return std::ranges::any_of(some, [&](Variable variable) { return others.contains(variable); });
}

Variables in_scope(const Pattern& pattern) {
  Variables variables;
  insert_in_scope(variables, pattern);
  return variables;
}

Variables certain(const Pattern& pattern) {
  if (pattern.as<Union>() != nullptr) return certain_in_all(pattern.operands);
  if (const auto* select = pattern.as<Select>()) return certain_after(*select, certain(pattern.operands.front()));
  if (const auto* service = pattern.as<Service>(); service != nullptr && service->silent) return {};

  Variables variables;
  insert_matched(variables, pattern);
  if (pattern.as<Closure>() != nullptr) return variables;
  std::span<const Pattern> operands = pattern.operands;
  if (pattern.as<LeftJoin>() != nullptr || pattern.as<Minus>() != nullptr) operands = operands.first(1);
  for (const Pattern& operand : operands) variables.merge(certain(operand));
  if (const auto* parts = pattern.as<TripleTermPattern>()) variables.erase(parts->term);
  if (const auto* values = pattern.as<Values>()) insert_full_columns(variables, *values);
  if (const auto* extend = pattern.as<Extend>()) {
    if (cannot_fail(extend->assignment.expression, variables)) variables.insert(extend->assignment.variable);
  }
  return variables;
}

Variables mentioned(const Expression& expression) {
  Variables variables;
  insert_mentioned(variables, expression);
  return variables;
}

Variables mentioned(const Pattern& pattern) {
  Variables variables;
  insert_mentioned(variables, pattern);
  return variables;
}

bool calls(const Expression& expression, Function function) {
  const auto has_call = [&](const auto& part) { return calls(part, function); };
  return expression.function == function || std::ranges::any_of(expression.arguments, has_call) ||
         std::ranges::any_of(expression.pattern, has_call);
}

bool calls(const Pattern& pattern, Function function) {
  return std::ranges::any_of(expressions_of(pattern), [&](const Expression* one) { return calls(*one, function); }) ||
         std::ranges::any_of(pattern.operands, [&](const Pattern& operand) { return calls(operand, function); });
}

bool has_exists(const Expression& expression) { return calls(expression, Function::exists); }

bool is_deterministic(const Expression& expression) { return !has_random_call(expression); }
bool is_deterministic(const Pattern& pattern) { return !has_random_call(pattern); }

std::vector<const Expression*> expressions_of(const Pattern& pattern) {
  std::vector<const Expression*> found;
  for_each_expression(pattern, [&](const Expression& expression) { found.push_back(&expression); });
  return found;
}

}  // namespace wend::sparql
