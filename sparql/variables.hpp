#pragma once

#include <set>

#include "sparql/algebra.hpp"

/// What can be known about a pattern or an expression without evaluating it.
namespace wend::sparql {

using Variables = std::set<Variable>;

bool shares(const Variables& some, const Variables& others);

/// The variables that a solution of the pattern may bind, hidden ones too.
Variables in_scope(const Pattern& pattern);

/// The variables that every solution of the pattern binds.
Variables certain(const Pattern& pattern);

/// Every variable that occurs, also inside EXISTS and subqueries.
Variables mentioned(const Expression& expression);
Variables mentioned(const Pattern& pattern);

/// Whether the function occurs anywhere, also inside EXISTS.
bool calls(const Expression& expression, Function function);
bool calls(const Pattern& pattern, Function function);

bool has_exists(const Expression& expression);

/// False if two evaluations under one solution may differ: RAND, UUID, STRUUID or BNODE occurs, also inside EXISTS.
bool is_deterministic(const Expression& expression);
bool is_deterministic(const Pattern& pattern);

/// Calls `visit` with each expression of this operator, without those of its operands.
template <class P, class Visit>
void for_each_expression(P& pattern, Visit visit) {
  const auto all = [&](auto& expressions) {
    for (auto& expression : expressions) visit(expression);
  };
  if (auto* filter = pattern.template as<Filter>()) all(filter->conditions);
  if (auto* left_join = pattern.template as<LeftJoin>()) all(left_join->conditions);
  if (auto* extend = pattern.template as<Extend>()) visit(extend->assignment.expression);
  auto* select = pattern.template as<Select>();
  if (select == nullptr) return;
  for (auto& key : select->group_by) visit(key.expression);
  for (auto& aggregate : select->aggregates) {
    if (aggregate.argument) visit(*aggregate.argument);
  }
  all(select->having);
  for (auto& assignment : select->assignments) visit(assignment.expression);
  for (auto& key : select->order) visit(key.expression);
}

/// The same as a list.
std::vector<const Expression*> expressions_of(const Pattern& pattern);

}  // namespace wend::sparql
