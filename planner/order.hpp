#pragma once

#include "planner/costs.hpp"
#include "sparql/algebra.hpp"

/// Passes that order every Join, put each filter where its variables first have their values, and choose the end from
/// which each Closure is walked. They expect a query without PathTriples.
namespace wend::planner {

/// Orders outward from the query's IRIs, so that each pattern has an IRI to hang on: steps from a known subject first,
/// then steps from a known object, and otherwise as written.
sparql::Query order_for_traversal(sparql::Query query);

/// Orders for data that is all at hand: the pattern with the fewest expected matches first.
sparql::Query order_for_data(sparql::Query query, const Cardinality& cardinality);

}  // namespace wend::planner
