#pragma once

#include <string_view>
#include <utility>
#include <vector>

#include "planner/federation/probe.hpp"
#include "planner/federation/rules.hpp"
#include "sparql/algebra.hpp"

/// The dataset analyzer. It expects a query without PathTriples, and leaves alone what is inside SERVICE.
namespace wend::planner {

/// Whether the endpoints are all that a query reads.
enum class World : bool {
  closed,
  open,  ///< Files or documents may match any pattern too, so no pattern says anything about another.
};

/// What the analyzer found for one triple pattern.
struct Selection {
  std::uint32_t position = 0;
  DatasetSet datasets;
  std::vector<std::pair<std::string_view, DatasetSet>> removed;  ///< By the name of the rule, in the order of events.
};

/// A probe for each pattern and each undescribed dataset that the single-step rules leave it.
Probes probes_for_patterns(const sparql::Query& query, const VoidStore& store);

/// Those of the candidates that the single-step rules leave to each pattern of the default graph.
std::vector<Selection> select_alone(const sparql::Pattern& where, const DatasetSet& candidates, const VoidStore& store);

/// Wraps each Triple in a Sourced with its datasets. `denied` are the probes that were answered with false.
std::vector<Selection> select_datasets(sparql::Query& query, const VoidStore& store, World world, const Probes& denied);

/// The constants of a triple pattern, which must outlive the result.
rules::Selected constants_of(const sparql::Triple& triple, DatasetSet datasets);

}  // namespace wend::planner
