#pragma once

#include "base/checkpoint.hpp"
#include "sparql/algebra.hpp"
#include "sparql/variables.hpp"

/// Ways through the algebra, for patterns that are const and for those that are not.
namespace wend::planner {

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
  checkpoint();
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

inline bool asks_endpoints(const sparql::Pattern& pattern) {
  return uses<sparql::Service>(pattern) || uses<sparql::Sourced>(pattern);
}

}  // namespace wend::planner
