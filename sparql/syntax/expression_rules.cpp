#include <fmt/core.h>

#include "sparql/build.hpp"
#include "sparql/syntax/grammar.hpp"
#include "sparql/version.hpp"

namespace wend::sparql::syntax {
namespace {

std::string describe_arity(const BuiltIn& built_in) {
  if (built_in.fewest != built_in.most) return fmt::format("{} or {} arguments", built_in.fewest, built_in.most);
  return fmt::format("{} argument{}", built_in.most, built_in.most == 1 ? "" : "s");
}

}  // namespace

Expression Grammar::expression() { return conditional_expression(Precedence::disjunction); }

/// ConditionalOrExpression and ConditionalAndExpression.
Expression Grammar::conditional_expression(Precedence level) {
  const auto operand = [&] {
    return level == Precedence::disjunction ? conditional_expression(Precedence::conjunction) : relational_expression();
  };
  Expression first = operand();
  const Operator* connective = accept_operator(level);
  if (connective == nullptr) return first;
  Expression all = make_call(connective->function, std::move(first));
  do {
    if (level == Precedence::conjunction) conditions_.take(in_.offset());
    all.arguments.push_back(operand());
  } while (accept_operator(level) != nullptr);
  return all;
}

Expression Grammar::relational_expression() {
  Expression left = additive_expression();
  if (const Operator* comparison = accept_operator(Precedence::relational)) {
    return make_call(comparison->function, std::move(left), additive_expression());
  }
  const bool is_negated = in_.accept("NOT");
  if (!is_negated && !in_.at("IN")) return left;
  in_.expect("IN");
  Expression test = make_call(is_negated ? Function::not_in : Function::in, std::move(left));
  expression_list(test.arguments);
  return test;
}

Expression Grammar::additive_expression() {
  Chain chain(*this);
  Expression sum = multiplicative_expression();
  for (;; chain.grow()) {
    // In "?a -1" the sign is a part of the number.
    const std::string& next = in_.peek().value;
    const bool at_signed_number = in_.at(Terminal::number) && (next.front() == '+' || next.front() == '-');
    const Operator* sign = accept_operator(Precedence::additive);
    if (sign == nullptr && !at_signed_number) return sum;
    sum = make_call(sign != nullptr ? sign->function : Function::add, std::move(sum), multiplicative_expression());
  }
}

Expression Grammar::multiplicative_expression() {
  Chain chain(*this);
  Expression product = unary_expression();
  while (const Operator* sign = accept_operator(Precedence::multiplicative)) {
    product = make_call(sign->function, std::move(product), unary_expression());
    chain.grow();
  }
  return product;
}

Expression Grammar::unary_expression() {
  const Operator* sign = accept_operator(Precedence::unary);
  if (sign == nullptr) return primary_expression();
  if (sign->function != Function::logical_not || !(in_.at("!") || in_.at("+") || in_.at("-"))) {
    return make_call(sign->function, primary_expression());
  }
  query_.has_1_2_syntax = true;
  Chain chain(*this);
  std::size_t negations = 1;
  while (in_.accept("!")) ++negations;
  Expression operand = unary_expression();
  for (; negations > 0; --negations) {
    chain.grow();
    operand = make_call(Function::logical_not, std::move(operand));
  }
  return operand;
}

Expression Grammar::primary_expression() {
  if (in_.at(Terminal::variable)) return make_variable(var());
  if (at_iri()) return iri_or_function();
  if (at_literal()) return make_constant(literal());
  if (in_.accept("<<(")) return expr_triple_term();
  if (in_.at("<<")) in_.fail("a reified triple cannot stand in an expression; a triple term is written <<( s p o )>>");
  return in_.at("(") ? bracketted_expression() : built_in_call();
}

Expression Grammar::bracketted_expression() {
  in_.expect("(");
  Expression inner = expression();
  in_.expect(")");
  return inner;
}

Expression Grammar::constraint() {
  if (!at_constraint()) in_.expected("an expression in brackets, or a call of a function");
  if (!at_iri()) return primary_expression();
  Expression call = iri_or_function();
  if (call.function != Function::custom) in_.expected("'(' and the function's arguments");
  return call;
}

Expression Grammar::built_in_call() {
  const std::size_t offset = in_.offset();
  for (const BuiltIn& built_in : built_ins) {
    if (!in_.accept(built_in.keyword)) continue;
    if (is_new_in_1_2(built_in.function)) query_.has_1_2_syntax = true;
    Expression call{built_in.function};
    expression_list(call.arguments);
    if (call.arguments.size() >= built_in.fewest && call.arguments.size() <= built_in.most) return call;
    throw Fault{offset,
                fmt::format("{} takes {}, not {}", built_in.keyword, describe_arity(built_in), call.arguments.size())};
  }
  for (std::size_t kind = 0; kind < aggregate_keywords.size(); ++kind) {
    if (in_.at(aggregate_keywords[kind])) return aggregate(static_cast<Aggregate::Kind>(kind));
  }
  if (in_.accept("NOT")) return make_call(Function::logical_not, exists_func());
  if (in_.at("EXISTS")) return exists_func();
  if (!in_.accept("BOUND")) in_.expected("an expression");
  in_.expect("(");
  Expression test{.function = Function::bound, .variable = var()};
  in_.expect(")");
  return test;
}

Expression Grammar::exists_func() {
  in_.expect("EXISTS");
  Expression test{Function::exists};
  test.pattern.push_back(group_graph_pattern());
  return test;
}

Expression Grammar::aggregate(Aggregate::Kind kind) {
  if (aggregates_ == nullptr) {
    in_.fail("an aggregate may stand only in SELECT, HAVING or ORDER BY, and not inside another");
  }
  in_.take();
  in_.expect("(");
  Aggregate found{.kind = kind, .distinct = in_.accept("DISTINCT"), .result = hidden_variable()};
  if (kind != Aggregate::Kind::count || !in_.accept("*")) {
    const Scoped<std::vector<Aggregate>*> no_aggregates(aggregates_, nullptr);
    found.argument = expression();
  }
  if (kind == Aggregate::Kind::group_concat && in_.accept(";")) {
    in_.expect("SEPARATOR");
    in_.expect("=");
    if (!in_.at(Terminal::string)) in_.expected("a string");
    found.separator = in_.take().value;
  }
  in_.expect(")");
  return make_variable(aggregates_->emplace_back(std::move(found)).result);
}

Expression Grammar::iri_or_function() {
  Expression named = make_constant(rdf::Term::iri(iri()));
  if (in_.at("(")) {
    named.function = Function::custom;
    expression_list(named.arguments);
  }
  return named;
}

void Grammar::expression_list(std::vector<Expression>& out) {
  in_.expect("(");
  if (in_.accept(")")) return;
  if (in_.at("DISTINCT")) in_.fail("DISTINCT goes only with the built-in aggregates, such as COUNT");
  do {
    out.push_back(expression());
  } while (in_.accept(","));
  if (!in_.accept(")")) in_.expected("',' or ')'");
}

const Operator* Grammar::accept_operator(Precedence level) {
  if (!in_.at(Terminal::symbol)) return nullptr;
  for (const Operator& candidate : operators) {
    if (candidate.precedence == level && in_.accept(candidate.symbol)) return &candidate;
  }
  return nullptr;
}

bool Grammar::at_constraint() const {
  const auto is_next = [&](std::string_view keyword) { return in_.at(keyword); };
  return in_.at("(") || at_iri() || in_.at("BOUND") || in_.at("EXISTS") || in_.at("NOT") ||
         std::ranges::any_of(built_ins, is_next, &BuiltIn::keyword) || std::ranges::any_of(aggregate_keywords, is_next);
}

}  // namespace wend::sparql::syntax
