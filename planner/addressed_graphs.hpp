#pragma once

#include <set>

#include "sparql/algebra.hpp"

namespace wend::planner {

/// The GRAPH patterns that are told which graph is meant: by an IRI, or by a variable that a pattern outside them must
/// bind. Only these reach the graphs that a fetched document names. The others list the documents, as provenance.
std::set<const sparql::Graph*> addressed_graphs(const sparql::Query& query);

}  // namespace wend::planner
