#pragma once

#include <utility>

#include "sparql/algebra.hpp"

/// Makes nodes of the algebra. Operands are moved, which a braced list would not do.
namespace wend::sparql {

template <class Form, class... Operands>
Pattern make_pattern(Form form, Operands... operands) {
  Pattern pattern{std::move(form)};
  (pattern.operands.push_back(std::move(operands)), ...);
  return pattern;
}

template <class... Arguments>
Expression make_call(Function function, Arguments... arguments) {
  Expression call{function};
  (call.arguments.push_back(std::move(arguments)), ...);
  return call;
}

inline Expression make_variable(Variable variable) { return {.function = Function::variable, .variable = variable}; }
inline Expression make_constant(rdf::Term term) { return {.term = std::move(term)}; }

/// Joins `right` to `left`. Joins within joins are flattened, and a join of one pattern is that pattern.
void join_into(Pattern& left, Pattern right);

}  // namespace wend::sparql
