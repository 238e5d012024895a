#include "sparql/syntax/select_clause.hpp"

#include <fmt/core.h>

#include "sparql/build.hpp"
#include "sparql/syntax/lexer.hpp"
#include "sparql/variables.hpp"

namespace wend::sparql::syntax {
namespace {

/// Calls `visit` with each use of a variable outside EXISTS, whose variables may be its own.
template <class E, class Visit>
void for_each_use(E& expression, const Visit& visit) {
  if (expression.function == Function::variable || expression.function == Function::bound) visit(expression.variable);
  for (auto& argument : expression.arguments) for_each_use(argument, visit);
}

Variables group_scope(const Select& select) {
  Variables scope;
  for (const Assignment& key : select.group_by) scope.insert(key.variable);
  for (const Aggregate& aggregate : select.aggregates) scope.insert(aggregate.result);
  if (select.values) scope.insert(select.values->variables.begin(), select.values->variables.end());
  return scope;
}

/// In HAVING and ORDER BY, a variable that is not grouped stands for a sample of its values.
void sample_ungrouped(Expression& expression, const Variables& ungrouped, Select& select, Query& query) {
  for_each_use(expression, [&](Variable& variable) {
    if (!ungrouped.contains(variable)) return;
    for (const Aggregate& known : select.aggregates) {
      const bool is_sample = known.kind == Aggregate::Kind::sample && known.argument->function == Function::variable;
      if (!is_sample || known.argument->variable != variable) continue;
      variable = known.result;
      return;
    }
    select.aggregates.push_back(
        {.kind = Aggregate::Kind::sample, .argument = make_variable(variable), .result = query.add_hidden_variable()});
    variable = select.aggregates.back().result;
  });
}

void sample_modifiers(const Pattern& where, Select& select, Query& query) {
  Variables ungrouped = in_scope(where);
  for (const Variable variable : group_scope(select)) ungrouped.erase(variable);
  for (Expression& condition : select.having) sample_ungrouped(condition, ungrouped, select, query);
  for (const Assignment& assignment : select.assignments) ungrouped.erase(assignment.variable);
  for (OrderKey& key : select.order) sample_ungrouped(key.expression, ungrouped, select, query);
}

}  // namespace

void translate_projection(const SelectClause& clause, const Pattern& where, Select& select, Query& query) {
  Variables scope = select.grouped ? group_scope(select) : in_scope(where);
  if (clause.star) {
    if (select.grouped) throw Fault{*clause.star, "'*' cannot go with GROUP BY or aggregates; name the variables"};
    // Variables are numbered as they first appear.
    for (const Variable variable : scope) {
      if (!query.variables[static_cast<std::size_t>(variable)].hidden) select.projection.push_back(variable);
    }
  }
  Variables projected;
  for (const SelectClause::Item& item : clause.items) {
    const auto check_grouped = [&](Variable variable) {
      if (!select.grouped || scope.contains(variable)) return;
      throw Fault{item.offset, fmt::format("?{0} is not grouped; add it to GROUP BY, or use an aggregate such as "
                                           "SAMPLE(?{0})",
                                           query.name_of(variable))};
    };
    const bool is_new = projected.insert(item.variable).second;
    if (is_new) select.projection.push_back(item.variable);
    if (!item.expression) {
      check_grouped(item.variable);
      continue;
    }
    for_each_use(*item.expression, check_grouped);
    if (!scope.insert(item.variable).second || !is_new) {
      throw Fault{item.offset,
                  fmt::format("?{} is already in use; AS needs a new variable", query.name_of(item.variable))};
    }
    select.assignments.push_back({item.variable, *item.expression});
  }
  if (select.grouped) sample_modifiers(where, select, query);
}

}  // namespace wend::sparql::syntax
