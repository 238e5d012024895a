#pragma once

#include <vector>

#include "planner/federation/void_store.hpp"
#include "sparql/algebra.hpp"

/// The query reorganizer's passes, for a query that has been through `select_datasets`.
namespace wend::planner {

/// Merges the patterns of a Join that can be sent as one block, because each of their solutions lies at one endpoint.
/// Those are connected patterns of a single endpoint, and patterns with one subject whose datasets do not overlap.
void group_patterns(sparql::Pattern& where, const VoidStore& store);

/// If any solutions of one block make the answer, has each endpoint asked for no more than are needed.
void push_limit(sparql::Query& query);

/// What is sent for a Sourced: its triples, and those of its filters that mean the same to an endpoint.
sparql::Pattern block_of(const sparql::Pattern& sourced);

/// The triples of a Sourced.
std::vector<const sparql::Triple*> triples_of(const sparql::Pattern& sourced);

/// Each endpoint of these datasets, once.
std::vector<std::string> endpoints_of(const std::vector<DatasetId>& datasets, const VoidStore& store);

/// The query as SPARQL 1.1 text, with SERVICE blocks in the place of each Sourced.
std::string federated_text(sparql::Query query, const VoidStore& store);

}  // namespace wend::planner
