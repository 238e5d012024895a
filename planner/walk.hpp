#pragma once

#include <algorithm>
#include <span>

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

/// The operands that have a part in every solution of the pattern, and match in the same graph.
inline std::span<const sparql::Pattern> required_operands(const sparql::Pattern& pattern) {
  if (pattern.as<sparql::Join>() != nullptr) return pattern.operands;
  const bool first = pattern.as<sparql::LeftJoin>() != nullptr || pattern.as<sparql::Minus>() != nullptr ||
                     pattern.as<sparql::Filter>() != nullptr || pattern.as<sparql::Extend>() != nullptr;
  return std::span(pattern.operands).first(first ? 1 : 0);
}

/// Whether every row of the pattern starts with a match in the active graph, which then names the graph.
inline bool starts_with_triple(const sparql::Pattern& pattern) {
  if (pattern.as<sparql::Triple>() != nullptr || pattern.as<sparql::Sourced>() != nullptr) return true;
  if (pattern.operands.empty()) return false;
  if (pattern.as<sparql::Union>() != nullptr) return std::ranges::all_of(pattern.operands, starts_with_triple);
  const bool first_operand_leads =
      !required_operands(pattern).empty() || pattern.as<sparql::TripleTermPattern>() != nullptr;
  return first_operand_leads && starts_with_triple(pattern.operands.front());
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
