#include "sparql/version.hpp"

#include <algorithm>
#include <array>

#include "sparql/build.hpp"
#include "sparql/variables.hpp"

namespace wend::sparql {

bool follows_1_2(const Query& query) { return query.version ? *query.version != "1.1" : query.has_1_2_syntax; }

bool is_new_in_1_2(Function function) {
  using enum Function;
  constexpr std::array added{is_triple, has_lang, has_langdir, langdir, strlangdir, triple, subject, predicate, object};
  return std::ranges::count(added, function) > 0;
}

bool needs_1_2(const Expression& expression) {
  return is_new_in_1_2(expression.function) || expression.term.view().needs_1_2() ||
         std::ranges::any_of(expression.arguments, needs_1_2);
}

Pattern as_functions(const Pattern& triple_term) {
  const TripleTermPattern& parts = *triple_term.as<TripleTermPattern>();
  Pattern pattern = triple_term.operands.front();
  if (pattern.as<TripleTermPattern>() != nullptr) pattern = as_functions(pattern);
  Filter filter{{make_call(Function::is_triple, make_variable(parts.term))}};
  const auto match = [&](Function accessor, const Node& node) {
    Expression part = make_call(accessor, make_variable(parts.term));
    const auto* variable = std::get_if<Variable>(&node);
    if (variable != nullptr && !in_scope(pattern).contains(*variable)) {
      pattern = make_pattern(Extend{{*variable, std::move(part)}}, std::move(pattern));
      return;
    }
    Expression wanted = variable != nullptr ? make_variable(*variable) : make_constant(std::get<rdf::Term>(node));
    filter.conditions.push_back(make_call(Function::same_term, std::move(part), std::move(wanted)));
  };
  match(Function::subject, parts.subject);
  match(Function::predicate, parts.predicate);
  match(Function::object, parts.object);
  return make_pattern(std::move(filter), std::move(pattern));
}

}  // namespace wend::sparql
