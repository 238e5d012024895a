#include "planner/federation/portable_patterns.hpp"

#include <algorithm>

#include "planner/federation/remote_patterns.hpp"
#include "planner/federation/spellings.hpp"
#include "planner/federation/vendor.hpp"
#include "planner/walk.hpp"
#include "rdf/vocabulary.hpp"
#include "sparql/build.hpp"
#include "sparql/remote_select.hpp"

namespace wend::planner {
namespace {

using namespace sparql;

/// Asks for each spelling of a literal object. A store that takes them for one term has no match left for the later
/// ones, so no solution comes twice.
Pattern in_each_spelling(const Triple& triple) {
  const auto* object = std::get_if<rdf::Term>(&triple.object);
  const std::vector<rdf::Term> spellings = object != nullptr ? spellings_of(*object) : std::vector<rdf::Term>();
  if (spellings.size() < 2) return {triple};
  Pattern either{Union{}};
  Filter not_before;
  for (const rdf::Term& spelling : spellings) {
    const Pattern spelled{Triple{triple.subject, triple.predicate, spelling, triple.position}};
    either.operands.push_back(not_before.conditions.empty() ? spelled : make_pattern(not_before, spelled));
    not_before.conditions.push_back(
        make_call(Function::logical_not, Expression{.function = Function::exists, .pattern = {spelled}}));
  }
  return either;
}

/// Virtuoso needs a constant at one end of a path, gives a node once for each way to it, and misses the way back to
/// the start with `+`.
std::optional<Pattern> portable_path(PathTriple triple) {
  const bool starts_at_iri = std::holds_alternative<rdf::Term>(triple.subject);
  const auto* start = std::get_if<rdf::Term>(starts_at_iri ? &triple.subject : &triple.object);
  const auto* end = std::get_if<Variable>(starts_at_iri ? &triple.object : &triple.subject);
  const Path step = triple.path.parts.front();
  if (start == nullptr || !start->view().is_iri() || end == nullptr || step.kind != Path::Kind::link)
    return std::nullopt;
  if (triple.path.kind == Path::Kind::one_or_more) {
    const Path rest{.kind = Path::Kind::zero_or_more, .parts = {step}};
    triple.path = {.kind = Path::Kind::sequence, .parts = {starts_at_iri ? step : rest, starts_at_iri ? rest : step}};
  }
  Select distinct_ends{.projection = {*end}, .distinct = true};
  return make_pattern(std::move(distinct_ends), Pattern{std::move(triple)});
}

bool is_connected(const std::vector<Pattern>& operands) {
  Variables reached;
  for (const Pattern& operand : operands) {
    const Variables own = in_scope(operand);
    if (!reached.empty() && !own.empty() && !shares(own, reached)) return false;
    reached.insert(own.begin(), own.end());
  }
  return !operands.empty();
}

/// Literals and UNDEF are better sent as the keys of a bind join, and so is a long list.
bool is_short_list_of_iris(const Values& values) {
  const auto has_only_iris = [](const std::vector<rdf::Term>& row) {
    return std::ranges::all_of(row, [](const rdf::Term& term) { return term.view().is_iri(); });
  };
  return !values.variables.empty() && !values.rows.empty() && values.rows.size() <= max_block_keys &&
         std::ranges::all_of(values.rows, has_only_iris);
}

/// Whether the later pattern meets the earlier one only in variables that both always bind. Stores that translate
/// SPARQL to SQL take an unbound variable for one that matches nothing.
bool meets_where_bound(const Variables& scope, const Variables& sure, const Pattern& later) {
  const Variables its_sure = certain(later);
  return std::ranges::all_of(in_scope(later), [&](Variable variable) {
    return !scope.contains(variable) || (sure.contains(variable) && its_sure.contains(variable));
  });
}

bool operands_meet_where_bound(const Pattern& pattern) {
  Variables scope;
  Variables sure;
  for (const Pattern& operand : pattern.operands) {
    if (!meets_where_bound(scope, sure, operand)) return false;
    scope.merge(in_scope(operand));
    sure.merge(certain(operand));
  }
  return true;
}

/// Virtuoso takes `FILTER(?x = ?y)` for a BIND if nothing binds `?x`.
bool reads_unbound_variable(const Pattern& pattern) {
  if (pattern.as<Select>() != nullptr) return false;
  return std::ranges::any_of(expressions_of(pattern), [&](const Expression* expression) {
    return !has_exists(*expression) && !std::ranges::includes(in_scope(pattern), mentioned(*expression));
  });
}

void substitute(Variable variable, const Expression& value, Expression& expression) {
  if (expression.function == Function::variable && expression.variable == variable) {
    expression = value;
  } else {
    for (Expression& argument : expression.arguments) substitute(variable, value, argument);
  }
}

template <class Translate>
bool translate_all(std::vector<Expression>& expressions, Translate translate) {
  return std::ranges::all_of(expressions, [&](Expression& expression) {
    std::optional<Expression> form = translate(expression);
    if (form) expression = std::move(*form);
    return form.has_value();
  });
}

}  // namespace

PortableExpressions::Scope PortablePatterns::scope_over(const Pattern& pattern) const {
  PortableExpressions::Scope scope{.unbound = unbound_};
  for (const Triple* triple : required_triples(pattern)) {
    for (const Node* node : {&triple->subject, &triple->predicate}) {
      if (const auto* variable = std::get_if<Variable>(node)) scope.resources.insert(*variable);
    }
  }
  return scope;
}

bool PortablePatterns::can_send(const Expression& condition, const Pattern& pattern) const {
  return PortableExpressions(scope_over(pattern)).condition(condition).has_value();
}

Pattern PortablePatterns::of_block(const Pattern& block) const {
  if (const auto* triple = block.as<Triple>()) return in_each_spelling(*triple);
  Pattern form{block.form};
  for (const Pattern& operand : block.operands) form.operands.push_back(of_block(operand));
  return block.as<Filter>() != nullptr ? of_filter(block, std::move(form.operands.front())).value_or(block) : form;
}

std::optional<Pattern> PortablePatterns::of(const Pattern& pattern) const {
  if (pattern.as<Sourced>() != nullptr) return of(pattern.operands.front());
  if (const auto* triple = pattern.as<Triple>()) return in_each_spelling(*triple);
  if (const auto* closure = pattern.as<Closure>()) return portable_path(closure->triple);
  if (const auto* values = pattern.as<Values>()) return is_short_list_of_iris(*values) ? Form(pattern) : std::nullopt;
  if (pattern.as<Service>() != nullptr) return is_vendor_service(pattern) ? Form(pattern) : std::nullopt;
  if (pattern.as<TripleTermPattern>() != nullptr || pattern.operands.empty()) return std::nullopt;
  const bool joins =
      pattern.as<Join>() != nullptr || pattern.as<LeftJoin>() != nullptr || pattern.as<Minus>() != nullptr;
  if (joins && !(is_connected(pattern.operands) && operands_meet_where_bound(pattern))) return std::nullopt;

  if (reads_unbound_variable(pattern)) return std::nullopt;

  Pattern form{pattern.form};
  for (const Pattern& operand : pattern.operands) {
    Form part = of(operand);
    if (!part) return std::nullopt;
    form.operands.push_back(std::move(*part));
  }
  if (pattern.as<Filter>() != nullptr) return of_filter(pattern, std::move(form.operands.front()));
  if (auto* select = form.as<Select>())
    return translate_select(pattern, *select) ? Form(std::move(form)) : std::nullopt;
  const PortableExpressions expressions(scope_over(pattern));
  if (auto* optional = form.as<LeftJoin>()) {
    if (!translate_all(optional->conditions, [&](const Expression& one) { return expressions.condition(one); }))
      return std::nullopt;
  } else if (auto* extend = form.as<Extend>()) {
    std::optional<Expression> value = expressions.value(extend->assignment.expression);
    if (!value) return std::nullopt;
    extend->assignment.expression = std::move(*value);
  }
  return form;
}

std::optional<Pattern> PortablePatterns::of_filter(const Pattern& written, Pattern operand) const {
  const Variables in_operand = in_scope(written);
  const Variables sure = certain(written);
  PortableExpressions::Scope scope = scope_over(written);
  scope.pattern = [&](const Pattern& sought) {
    // Engines agree on EXISTS where it is a semi-join: no variable comes in from outside but by a match.
    bool is_flat = true;
    for_each_pattern(sought, [&](const Pattern& part) {
      is_flat &= part.as<Triple>() != nullptr || part.as<Join>() != nullptr || part.as<Sourced>() != nullptr ||
                 part.as<Filter>() != nullptr;
      if (part.as<Filter>() != nullptr) is_flat &= std::ranges::includes(in_scope(part), mentioned(part));
    });
    const bool is_semi_join = is_flat && shares(in_scope(sought), sure) && meets_where_bound(in_operand, sure, sought);
    return is_semi_join ? of(sought) : std::nullopt;
  };
  const PortableExpressions expressions(std::move(scope));

  Filter filter;
  for (const Expression& condition : written.as<Filter>()->conditions) {
    std::optional<Expression> form = expressions.condition(condition);
    if (!form) return std::nullopt;
    if (condition.function != Function::custom || !is_text_index(condition.term.value) ||
        condition.arguments.size() != 2) {
      filter.conditions.push_back(std::move(*form));
      continue;
    }
    const auto node_of = [](const Expression& end) {
      return end.function == Function::variable ? Node(end.variable) : Node(end.term);
    };
    join_into(operand, {Triple{node_of(condition.arguments[0]), condition.term, node_of(condition.arguments[1])}});
  }
  return filter.conditions.empty() ? std::move(operand) : make_pattern(std::move(filter), std::move(operand));
}

bool PortablePatterns::translate_select(const Pattern& written, Select& select) const {
  using enum Aggregate::Kind;
  const Pattern& where = written.operands.front();
  // wend keeps the order of a subquery, which its rows would lose in a bind join.
  const bool needs_order = select.limit || select.offset > 0 || &written == &query_.pattern;
  if (select.values || select.projection.empty() || (!select.order.empty() && !needs_order)) return false;
  // Virtuoso 7.2.5 loses rows when it groups many groups.
  bool has_inner_groups = false;
  for_each_pattern(where, [&](const Pattern& part) {
    has_inner_groups |= part.as<Select>() != nullptr && part.as<Select>()->grouped;
  });
  if (select.grouped && has_inner_groups) return false;
  const auto is_variable = [](const Assignment& key) {
    return key.expression.function == Function::variable && key.expression.variable == key.variable;
  };
  if (!std::ranges::all_of(select.group_by, is_variable)) return false;

  PortableExpressions::Scope scope = scope_over(where);
  for (const Aggregate& aggregate : select.aggregates) {
    // Hidden variables are plain ones to an endpoint, and would count for COUNT(DISTINCT *).
    if (aggregate.argument ? aggregate.argument->function != Function::variable : aggregate.distinct) return false;
    const bool adds = aggregate.kind == sum || aggregate.kind == avg;
    if (aggregate.kind == group_concat) return false;
    if (aggregate.kind == count || adds) scope.numbers.insert(aggregate.result);
  }
  for (const Assignment& assignment : select.assignments) {
    const Expression& value = assignment.expression;
    if (value.function == Function::variable && scope.numbers.contains(value.variable))
      scope.numbers.insert(assignment.variable);
  }
  // Outside an aggregate, only the keys of a group may be named.
  if (select.grouped) {
    scope.unbound = query_.add_hidden_variable();
    select.aggregates.push_back({.kind = max, .argument = make_variable(unbound_), .result = scope.unbound});
  }
  const Variable unbound = scope.unbound;
  const PortableExpressions expressions(std::move(scope));
  if (!translate_all(select.having, [&](const Expression& one) { return expressions.condition(one); })) return false;
  for (Assignment& assignment : select.assignments) {
    std::optional<Expression> value = expressions.value(assignment.expression);
    if (!value) return false;
    assignment.expression = std::move(*value);
  }
  for (const OrderKey& key : std::exchange(select.order, {})) {
    auto keys = expressions.order_keys(key.expression);
    if (!keys) return false;
    for (Expression& one : *keys) select.order.push_back({std::move(one), key.descending});
  }
  guard_sums(select, expressions, unbound);
  return true;
}

/// In SQL, the sum of no rows has no value, and that of a string has one. In SPARQL it is the other way round.
void PortablePatterns::guard_sums(Select& select, const PortableExpressions& expressions, Variable unbound) const {
  const auto number = [](const char* digits) {
    return make_constant(rdf::Term::literal(digits, rdf::vocabulary::xsd_integer));
  };
  for (Aggregate aggregate : std::exchange(select.aggregates, {})) {
    const bool adds = aggregate.kind == Aggregate::Kind::sum || aggregate.kind == Aggregate::Kind::avg;
    const Expression value = aggregate.argument.value_or(Expression());
    if (const auto test = adds ? expressions.condition(make_call(Function::is_numeric, value)) : std::nullopt) {
      const Expression is_number =
          make_call(Function::logical_and, Expression{.function = Function::bound, .variable = value.variable}, *test);
      const Variable others = query_.add_hidden_variable();
      select.aggregates.push_back({.kind = Aggregate::Kind::sum,
                                   .argument = make_call(Function::if_then_else, is_number, number("0"), number("1")),
                                   .result = others});
      aggregate.argument = make_call(Function::if_then_else, is_number, value, number("0"));
      const auto or_zero = [&](Variable result) {
        return make_call(Function::coalesce, make_variable(result), number("0"));
      };
      const Expression guarded =
          make_call(Function::if_then_else, make_call(Function::equal, or_zero(others), number("0")),
                    or_zero(aggregate.result), make_variable(unbound));
      for (Expression& condition : select.having) substitute(aggregate.result, guarded, condition);
      for (Assignment& assignment : select.assignments) substitute(aggregate.result, guarded, assignment.expression);
      for (OrderKey& key : select.order) substitute(aggregate.result, guarded, key.expression);
    }
    select.aggregates.push_back(std::move(aggregate));
  }
}

}  // namespace wend::planner
