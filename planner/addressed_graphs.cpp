#include "planner/addressed_graphs.hpp"

#include <algorithm>

#include "planner/required.hpp"

namespace wend::planner {
namespace {

/// Whether the pattern itself, and not an operand of it, gives the variable its value.
bool gives_a_value(const sparql::Pattern& pattern, sparql::Variable variable) {
  if (const auto* triple = pattern.as<sparql::Triple>()) {
    return is_variable(triple->subject, variable) || is_variable(triple->object, variable);
  }
  if (const auto* extend = pattern.as<sparql::Extend>()) return extend->assignment.variable == variable;
  const bool is_opaque = pattern.as<sparql::Values>() != nullptr || pattern.as<sparql::Closure>() != nullptr ||
                         pattern.as<sparql::Union>() != nullptr || pattern.as<sparql::Select>() != nullptr;
  return is_opaque && certain(pattern).contains(variable) && !uses<sparql::Graph>(pattern);
}

}  // namespace

std::set<const sparql::Graph*> addressed_graphs(const sparql::Query& query) {
  std::set<const sparql::Graph*> addressed;
  for_each_in_context(query.pattern, [&](const sparql::Pattern& part, const Patterns& context) {
    const auto* graph = part.as<sparql::Graph>();
    if (graph == nullptr) return;
    Patterns inside;
    add_required(part, inside);
    const auto* variable = std::get_if<sparql::Variable>(&graph->name);
    const auto names_it = [&](const sparql::Pattern* other) {
      checkpoint();
      return gives_a_value(*other, *variable) && std::ranges::count(inside, other) == 0;
    };
    if (variable == nullptr || std::ranges::any_of(context, names_it)) addressed.insert(graph);
  });
  return addressed;
}

}  // namespace wend::planner
