#include "planner/plan.hpp"

#include "planner/equality_joins.hpp"
#include "planner/rewrites.hpp"

namespace wend::planner {

sparql::Query plan(sparql::Query query, const Cardinality& cardinality) {
  query = expand(std::move(query));
  return order(cardinality ? key_equality_joins(std::move(query)) : std::move(query), cardinality);
}

sparql::Query expand(sparql::Query query) { return expand_paths(expand_describe(std::move(query))); }

sparql::Query order(sparql::Query query, const Cardinality& cardinality) {
  return cardinality ? order_for_data(std::move(query), cardinality) : order_for_traversal(std::move(query));
}

}  // namespace wend::planner
