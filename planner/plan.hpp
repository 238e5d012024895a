#pragma once

#include "planner/order.hpp"
#include "sparql/algebra.hpp"

namespace wend::planner {

/// Runs the passes that make a parsed query ready for evaluation. With a `cardinality` the data is all at hand, and
/// without one it is still to be fetched.
sparql::Query plan(sparql::Query query, const Cardinality& cardinality = {});

}  // namespace wend::planner
