#pragma once

#include <string>

#include "planner/federation/void_store.hpp"
#include "sparql/algebra.hpp"

/// The query reorganizer's passes, for a query that has been through `select_datasets`.
namespace wend::planner {

/// Merges the patterns of a Join that can be sent as one block, because each of their solutions lies at one endpoint.
/// Those are connected patterns of a single endpoint, and patterns with one subject whose datasets do not overlap.
void group_patterns(sparql::Pattern& where, const VoidStore& store);

/// The query as SPARQL 1.1 text, with SERVICE blocks in the place of each Sourced.
std::string federated_text(sparql::Query query, const VoidStore& store);

}  // namespace wend::planner
