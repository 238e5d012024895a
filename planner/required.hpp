#pragma once

#include <vector>

#include "base/checkpoint.hpp"
#include "planner/walk.hpp"
#include "sparql/algebra.hpp"

namespace wend::planner {

using Patterns = std::vector<const sparql::Pattern*>;

/// Adds the pattern, and each pattern within it that every one of its solutions has matched. It stops at a UNION, a
/// path and a subquery, and leaves out what is optional or negated.
inline void add_required(const sparql::Pattern& pattern, Patterns& parts) {
  parts.push_back(&pattern);
  if (pattern.as<sparql::Join>() != nullptr) {
    for (const sparql::Pattern& operand : pattern.operands) add_required(operand, parts);
  } else if (pattern.as<sparql::Filter>() != nullptr || pattern.as<sparql::Extend>() != nullptr ||
             pattern.as<sparql::LeftJoin>() != nullptr || pattern.as<sparql::Minus>() != nullptr ||
             pattern.as<sparql::Graph>() != nullptr || pattern.as<sparql::Sourced>() != nullptr) {
    add_required(pattern.operands.front(), parts);
  }
}

/// Calls `visit` with each pattern within `scope`, and with its context: the patterns that hold wherever a solution of
/// it matters. A subquery and the step of a path have variables of their own, and start a new context.
template <class Visit>
void for_each_in_context(const sparql::Pattern& scope, const Visit& visit, Patterns context = {}) {
  const std::size_t first = context.size();
  add_required(scope, context);
  for (std::size_t i = first; i < context.size(); ++i) {
    const sparql::Pattern& part = *context[i];
    visit(part, context);
    const bool is_closed = part.as<sparql::Select>() != nullptr || part.as<sparql::Closure>() != nullptr;
    const auto enter = [&](const sparql::Pattern& inner) {
      checkpoint(context.size());
      for_each_in_context(inner, visit, is_closed ? Patterns{} : context);
    };
    for_each_expression(part, [&](const sparql::Expression& expression) { for_each_exists(expression, enter); });
    if (part.as<sparql::Join>() != nullptr || part.as<sparql::Service>() != nullptr) continue;
    for (const sparql::Pattern& operand : part.operands) {
      if (i + 1 == context.size() || context[i + 1] != &operand) enter(operand);
    }
  }
}

inline bool is_variable(const sparql::Node& node, sparql::Variable variable) {
  const auto* found = std::get_if<sparql::Variable>(&node);
  return found != nullptr && *found == variable;
}

}  // namespace wend::planner
