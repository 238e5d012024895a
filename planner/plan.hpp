#pragma once

#include "planner/order.hpp"
#include "sparql/algebra.hpp"

namespace wend::planner {

/// Runs the passes that make a parsed query ready for evaluation. With a `cardinality` the data is all at hand, and
/// without one it is still to be fetched.
sparql::Query plan(sparql::Query query, const Cardinality& cardinality = {});

/// The two halves of `plan`, for the passes that go between them.
sparql::Query expand(sparql::Query query);
sparql::Query order(sparql::Query query, const Cardinality& cardinality);

}  // namespace wend::planner
