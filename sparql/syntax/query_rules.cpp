
#include "base/ascii.hpp"
#include "sparql/build.hpp"
#include "sparql/syntax/grammar.hpp"
#include "sparql/variables.hpp"
#include "sparql/version.hpp"

namespace wend::sparql::syntax {
namespace {

void project_node(Pattern& select, const Node& node) {
  std::vector<Variable>& projection = select.as<Select>()->projection;
  const auto* variable = std::get_if<Variable>(&node);
  if (variable != nullptr && std::ranges::find(projection, *variable) == projection.end()) {
    projection.push_back(*variable);
  }
}

}  // namespace

Grammar::Grammar(std::string_view text, std::string_view base, bool assumes_prefixes)
    : in_(text), assumes_prefixes_(assumes_prefixes) {
  query_.base = base;
}

Query Grammar::query_unit() && {
  prologue();
  if (in_.at("SELECT")) {
    query_.pattern = select_query(true);
  } else if (in_.accept("CONSTRUCT")) {
    query_.pattern = construct_query();
  } else if (in_.accept("DESCRIBE")) {
    query_.pattern = describe_query();
  } else if (in_.accept("ASK")) {
    query_.pattern = ask_query();
  } else {
    refuse_update();
    in_.expected("SELECT, ASK, CONSTRUCT or DESCRIBE");
  }
  if (!in_.at(Terminal::end)) in_.expected("the end of the query");
  // A variable that the user named may have turned up after a hidden one took its name.
  for (VariableName& name : query_.variables) {
    while (name.hidden && variables_.contains(name.text)) name.text += '_';
  }
  query_.has_1_2_syntax = query_.has_1_2_syntax || in_.met_1_2_token();
  return std::move(query_);
}

void Grammar::prologue() {
  std::vector<std::string> declared;
  for (;;) {
    if (in_.accept("BASE")) {
      query_.base = iriref();
    } else if (in_.accept("VERSION")) {
      version_decl();
    } else if (in_.accept("PREFIX")) {
      const std::string& name = in_.peek().value;
      if (!in_.at(Terminal::prefixed_name) || name.find(':') + 1 != name.size()) in_.expected("a prefix such as 'ex:'");
      std::string prefix = in_.take().value;
      prefix.pop_back();
      if (namespaces_.insert_or_assign(prefix, iriref()).second) declared.push_back(prefix);
    } else {
      break;
    }
  }
  if (in_.at(Terminal::language)) in_.fail("SPARQL has no @prefix or @base; write PREFIX or BASE, with no final dot");
  for (const std::string& prefix : declared) query_.prefixes.emplace_back(prefix, namespaces_[prefix]);
}

void Grammar::version_decl() {
  const std::string_view source = in_.peek().source;
  const bool is_long = source.starts_with(R"(""")") || source.starts_with("'''");
  if (!in_.at(Terminal::string) || is_long) in_.expected(R"(a version such as "1.2")");
  query_.version = in_.take().value;
  in_.allow_escapes_in_names(!follows_1_2(query_));
}

void Grammar::refuse_update() {
  for (const char* keyword : {"INSERT", "DELETE", "LOAD", "CLEAR", "CREATE", "DROP", "COPY", "MOVE", "ADD", "WITH"}) {
    if (in_.at(keyword)) in_.fail("this is a SPARQL update; wend only answers queries, and changes no data");
  }
}

Pattern Grammar::select_query(bool is_outermost) {
  Select select;
  const SelectClause clause = select_clause(select);
  if (is_outermost) dataset_clauses();
  Pattern where = where_clause();
  return solution_modifier(std::move(select), clause, std::move(where));
}

Pattern Grammar::construct_query() {
  query_.form = QueryForm::construct;
  const bool has_template = in_.at("{");
  if (!has_template) {
    dataset_clauses();
    in_.expect("WHERE");
  }
  Patterns triples = triples_template(has_template ? Block::construct_template : Block::construct_where);
  for (const Pattern& statement : triples) {
    const Pattern* triple = &statement;
    while (!triple->operands.empty()) triple = &triple->operands.front();
    query_.construct.push_back(*triple->as<Triple>());
  }
  // The variable of an inner triple term was made first.
  for (const auto& [variable, parts] : triple_terms_) query_.construct_terms.push_back(parts);

  Pattern where;
  if (has_template) {
    position_ = 0;
    patterns_.used = 0;
    dataset_clauses();
    where = where_clause();
  } else {
    join_into(where, {Join{}, std::move(triples)});
  }
  Pattern select = solution_modifier({}, {}, std::move(where));
  finish_template(select);
  return select;
}

/// Projects the variables of the template.
void Grammar::finish_template(Pattern& select) {
  const auto finish = [&](auto& triple) {
    for (Node* node : {&triple.subject, &triple.predicate, &triple.object}) {
      const auto* variable = std::get_if<Variable>(node);
      if (variable == nullptr || triple_terms_.contains(*variable)) continue;
      // A blank node of CONSTRUCT WHERE is a variable in the pattern, and a new node in the template.
      if (query_.variables[static_cast<std::size_t>(*variable)].hidden)
        *node = rdf::Term::blank(query_.name_of(*variable));
      project_node(select, *node);
    }
  };
  std::ranges::for_each(query_.construct, finish);
  std::ranges::for_each(query_.construct_terms, finish);
}

Pattern Grammar::describe_query() {
  query_.form = QueryForm::describe;
  SelectClause clause;
  if (in_.at("*")) {
    clause.star = in_.take().offset;
  } else {
    do {
      query_.describe.push_back(var_or_iri());
    } while (at_iri() || in_.at(Terminal::variable));
  }
  dataset_clauses();
  Pattern select = solution_modifier({}, clause, in_.at("WHERE") || in_.at("{") ? where_clause() : Pattern{});
  for (const Variable variable : select.as<Select>()->projection) query_.describe.emplace_back(variable);
  for (const Node& node : query_.describe) project_node(select, node);
  return select;
}

Pattern Grammar::ask_query() {
  query_.form = QueryForm::ask;
  dataset_clauses();
  return solution_modifier({}, {}, where_clause());
}

SelectClause Grammar::select_clause(Select& select) {
  in_.expect("SELECT");
  select.distinct = in_.accept("DISTINCT");
  select.reduced = !select.distinct && in_.accept("REDUCED");
  if (in_.at("*")) return {.star = in_.take().offset};

  const Scoped allow_aggregates(aggregates_, &select.aggregates);
  SelectClause clause;
  while (in_.at(Terminal::variable) || in_.at("(")) {
    SelectClause::Item item{.offset = in_.offset()};
    if (in_.accept("(")) {
      item.expression = expression();
      in_.expect("AS");
    }
    item.variable = var();
    if (item.expression) in_.expect(")");
    clause.items.push_back(std::move(item));
  }
  if (at_constraint()) in_.fail("an expression after SELECT is written as (expression AS ?name)");
  if (clause.items.empty()) in_.expected("'*', a variable or (expression AS ?name)");
  return clause;
}

void Grammar::dataset_clauses() {
  while (in_.accept("FROM")) {
    std::vector<std::string>& graphs = in_.accept("NAMED") ? query_.from_named : query_.from;
    graphs.push_back(iri());
  }
}

Pattern Grammar::where_clause() {
  if (!in_.accept("WHERE") && !in_.at("{")) in_.expected("WHERE or '{'");
  return group_graph_pattern();
}

/// SolutionModifier, and the ValuesClause that always follows it.
Pattern Grammar::solution_modifier(Select select, const SelectClause& clause, Pattern where) {
  if (in_.accept("GROUP")) group_clause(select, where);
  {
    const Scoped allow_aggregates(aggregates_, &select.aggregates);
    if (in_.accept("HAVING")) {
      do {
        conditions_.take(in_.offset());
        select.having.push_back(constraint());
      } while (at_constraint());
    }
    if (in_.accept("ORDER")) order_clause(select);
  }
  limit_offset_clauses(select);
  if (in_.accept("VALUES")) select.values = data_block();

  select.grouped = !select.group_by.empty() || !select.aggregates.empty();
  if (!select.grouped) {
    if (!select.having.empty()) where = make_pattern(Filter{std::exchange(select.having, {})}, std::move(where));
    if (select.values) join_into(where, {*std::exchange(select.values, std::nullopt)});
  }
  translate_projection(clause, where, select, query_);
  return make_pattern(std::move(select), std::move(where));
}

void Grammar::group_clause(Select& select, const Pattern& where) {
  in_.expect("BY");
  Variables scope = in_scope(where);
  Variables keys;
  do {
    conditions_.take(in_.offset());
    std::optional<Variable> name;
    const bool is_bracketed = in_.accept("(");
    Expression key = is_bracketed ? expression() : in_.at(Terminal::variable) ? make_variable(var()) : constraint();
    if (key.function == Function::variable) name = key.variable;
    if (is_bracketed && in_.accept("AS")) {
      const std::size_t offset = in_.offset();
      const Variable given = var();
      if (name != given && !scope.insert(given).second) {
        throw Fault{offset, "?" + query_.name_of(given) + " is already in use; AS needs a new variable"};
      }
      name = given;
    }
    if (is_bracketed) in_.expect(")");
    if (!name) name = hidden_variable();
    if (keys.insert(*name).second) select.group_by.push_back({*name, std::move(key)});
  } while (in_.at(Terminal::variable) || at_constraint());
}

void Grammar::order_clause(Select& select) {
  in_.expect("BY");
  do {
    conditions_.take(in_.offset());
    const bool descending = in_.accept("DESC");
    if (descending || in_.accept("ASC")) {
      select.order.push_back({bracketted_expression(), descending});
    } else {
      select.order.push_back({in_.at(Terminal::variable) ? make_variable(var()) : constraint()});
    }
  } while (in_.at(Terminal::variable) || in_.at("ASC") || in_.at("DESC") || at_constraint());
}

void Grammar::limit_offset_clauses(Select& select) {
  if (in_.accept("LIMIT")) select.limit = count();
  if (in_.accept("OFFSET")) select.offset = count();
  if (!select.limit && in_.accept("LIMIT")) select.limit = count();
}

std::uint64_t Grammar::count() {
  if (!in_.at(Terminal::number) || !std::ranges::all_of(in_.peek().value, ascii::is_digit))
    in_.expected("a whole number");
  return row_count_in(in_.take());
}

}  // namespace wend::sparql::syntax
