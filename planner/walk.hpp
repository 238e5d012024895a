#pragma once

#include <type_traits>

#include "sparql/algebra.hpp"

/// Ways through the algebra, for patterns that are const and for those that are not.
namespace wend::planner {

/// Calls `visit` with each expression of the pattern's own form.
template <class P, class Visit>
void for_each_expression(P& pattern, Visit visit) {
  const auto all = [&](auto& expressions) {
    for (auto& expression : expressions) visit(expression);
  };
  if (auto* filter = pattern.template as<sparql::Filter>()) all(filter->conditions);
  if (auto* left_join = pattern.template as<sparql::LeftJoin>()) all(left_join->conditions);
  if (auto* extend = pattern.template as<sparql::Extend>()) visit(extend->assignment.expression);
  auto* select = pattern.template as<sparql::Select>();
  if (select == nullptr) return;
  for (auto& key : select->group_by) visit(key.expression);
  for (auto& aggregate : select->aggregates) {
    if (aggregate.argument) visit(*aggregate.argument);
  }
  all(select->having);
  for (auto& assignment : select->assignments) visit(assignment.expression);
  for (auto& key : select->order) visit(key.expression);
}

/// Calls `visit` with the pattern of each outermost EXISTS in the expression.
template <class E, class Visit>
void for_each_exists(E& expression, const Visit& visit) {
  for (auto& pattern : expression.pattern) visit(pattern);
  for (auto& argument : expression.arguments) for_each_exists(argument, visit);
}

/// Calls `visit` with the pattern and all within it, EXISTS included, inner ones first. It does not enter a SERVICE,
/// which is another engine's business.
template <class P, class Visit>
void for_each_pattern(P& pattern, const Visit& visit) {
  if (pattern.template as<sparql::Service>() == nullptr) {
    for (auto& operand : pattern.operands) for_each_pattern(operand, visit);
  }
  for_each_expression(pattern, [&](auto& expression) {
    for_each_exists(expression, [&](P& inner) { for_each_pattern(inner, visit); });
  });
  visit(pattern);
}

template <class Form>
bool uses(const sparql::Pattern& pattern) {
  bool found = false;
  for_each_pattern(pattern, [&](const sparql::Pattern& part) { found = found || part.as<Form>() != nullptr; });
  return found;
}

}  // namespace wend::planner
