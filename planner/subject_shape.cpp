#include "planner/subject_shape.hpp"

#include <algorithm>

#include "base/checkpoint.hpp"
#include "planner/required.hpp"
#include "rdf/vocabulary.hpp"

namespace wend::planner {
namespace {

using IriSet = std::set<std::string>;

/// The IRIs to which `?variable = <iri>`, IN and their disjunctions restrict the variable. Empty if they do not.
IriSet allowed_by(const sparql::Expression& condition, sparql::Variable variable) {
  using sparql::Function;
  IriSet iris;
  if (condition.function == Function::logical_or) {
    for (const sparql::Expression& choice : condition.arguments) {
      IriSet more = allowed_by(choice, variable);
      if (more.empty()) return {};
      iris.merge(more);
    }
    return iris;
  }
  if (condition.function != Function::in && condition.function != Function::equal &&
      condition.function != Function::same_term) {
    return {};
  }
  std::size_t mentions = 0;
  for (const sparql::Expression& argument : condition.arguments) {
    if (argument.function == Function::constant) {
      iris.insert(argument.term.value);
    } else if (argument.function != Function::variable || argument.variable != variable || mentions++ > 0) {
      return {};
    }
  }
  const bool is_sought = condition.function != Function::in || condition.arguments[0].function == Function::variable;
  return mentions == 1 && is_sought ? iris : IriSet{};
}

IriSet allowed_by(const sparql::Values& values, sparql::Variable variable) {
  const auto column = std::ranges::find(values.variables, variable);
  if (column == values.variables.end()) return {};
  IriSet iris;
  for (const std::vector<rdf::Term>& row : values.rows) {
    const rdf::Term& term = row[column - values.variables.begin()];
    if (!term.view().bound()) return {};
    iris.insert(term.value);
  }
  return iris;
}

/// The IRIs that the node can be, by VALUES or FILTER if it is a variable. Empty if it can be any.
IriSet values_of_node(const sparql::Node& node, const Patterns& context) {
  if (const auto* term = std::get_if<rdf::Term>(&node)) return {term->value};
  IriSet iris;
  for (const sparql::Pattern* part : context) {
    if (const auto* values = part->as<sparql::Values>()) iris.merge(allowed_by(*values, std::get<0>(node)));
    if (const auto* filter = part->as<sparql::Filter>()) {
      for (const sparql::Expression& each : filter->conditions) iris.merge(allowed_by(each, std::get<0>(node)));
    }
  }
  return iris;
}

/// The shape that `parts` demand. `context` are all patterns that hold together with them.
SubjectShape shape_from(const Patterns& parts, const Patterns& context, sparql::Variable subject) {
  SubjectShape shape;
  checkpoint(parts.size());
  for (const sparql::Pattern* part : parts) {
    const auto* triple = part->as<sparql::Triple>();
    if (const auto* predicate = triple == nullptr ? nullptr : std::get_if<rdf::Term>(&triple->predicate)) {
      if (is_variable(triple->object, subject)) shape.incoming.insert(predicate->value);
      if (!is_variable(triple->subject, subject)) continue;
      shape.outgoing.insert(predicate->value);
      if (predicate->value == rdf::vocabulary::rdf_type) shape.classes.merge(values_of_node(triple->object, context));
    } else if (part->as<sparql::Union>() != nullptr) {
      IriSet classes;
      const bool restricts = std::ranges::all_of(part->operands, [&](const sparql::Pattern& branch) {
        Patterns own;
        add_required(branch, own);
        const IriSet found = shape_from(own, context, subject).classes;
        classes.insert(found.begin(), found.end());
        return !found.empty();
      });
      if (restricts) shape.classes.merge(classes);
    }
  }
  return shape;
}

}  // namespace

void find_subject_shapes(const sparql::Query& query, std::map<const sparql::Triple*, SubjectShape>& shapes) {
  for_each_in_context(query.pattern, [&](const sparql::Pattern& part, const Patterns& context) {
    const auto found = shapes.find(part.as<sparql::Triple>());
    const auto* subject = found == shapes.end() ? nullptr : std::get_if<sparql::Variable>(&found->first->subject);
    if (subject != nullptr) found->second = shape_from(context, context, *subject);
  });
}

}  // namespace wend::planner
