#pragma once

#include "sparql/algebra.hpp"

/// What sets SPARQL 1.2 apart from 1.1.
namespace wend::sparql {

/// Whether 1.2 decides where the two disagree: the query announces a version past 1.1, or announces none and is no
/// SPARQL 1.1.
bool follows_1_2(const Query& query);

/// Whether SPARQL 1.1 lacks the function.
bool is_new_in_1_2(Function function);

/// Whether the expression, outside EXISTS, has a function or a term that SPARQL 1.1 lacks.
bool needs_1_2(const Expression& expression);

/// The same solutions as a TripleTermPattern has, from BIND and FILTER. These bind its hidden variable too.
Pattern as_functions(const Pattern& triple_term);

}  // namespace wend::sparql
