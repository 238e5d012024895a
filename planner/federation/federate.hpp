#pragma once

#include <cstdint>
#include <vector>

#include "planner/explanation.hpp"
#include "planner/federation/analyzer.hpp"

namespace wend::planner {

/// What the planner found of the endpoints for one query.
class Federation {
 public:
  /// Selects the datasets of each pattern, and in a closed world groups the patterns. `query` has no PathTriples.
  Federation(sparql::Query& query, const VoidStore& store, World world, const Probes& denied);

  /// How many triples of the selected datasets have the constants of the pattern.
  [[nodiscard]] double cardinality(const sparql::Triple& triple) const;
  /// The patterns of the query as it was written, with their datasets.
  [[nodiscard]] std::vector<ExplainedPattern> explain(const sparql::Query& written) const;

 private:
  [[nodiscard]] std::vector<std::string> names_of(const DatasetSet& datasets) const;

  const VoidStore& store_;
  std::vector<Selection> selections_;  ///< By position. The steps of a path are taken together.
};

}  // namespace wend::planner
