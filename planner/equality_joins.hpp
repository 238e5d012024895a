#pragma once

#include "sparql/algebra.hpp"

namespace wend::planner {

/// Whether the condition is `=` or sameTerm between two values that each depend on variables, and on nothing else.
bool is_equality_of_variables(const sparql::Expression& condition);

/// Where only a filter such as `LCASE(?a) = ?b` connects two patterns, has each of them bind one hidden variable to the
/// `equality_key` of its side. They then meet through an index instead of as a cross product. The filter stays, and
/// decides.
sparql::Query key_equality_joins(sparql::Query query);

}  // namespace wend::planner
