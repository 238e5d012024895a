#pragma once

#include <vector>
#include "heuristics/waiting_lookups.hpp"

namespace wend::heuristics {

/// Compares the offers of different query nodes, in one round of adaptive mode.
struct Ranking {
  const ContextGraph& graph;
  const WaitingLookups& waiting;
  double typical_yield = 0;       ///< Rows for each look-up so far.
  bool wants_rows_first = false;  ///< Only the rows found soonest count.

  /// The yield on which a node bases its optimistic estimate for the groups that it has not tried.
  [[nodiscard]] double hoped_yield(NodeId node) const;
  /// The offers of all nodes, best first.
  [[nodiscard]] std::vector<Offer> ranked(const std::vector<Decision>& decisions) const;
  /// How many of the nodes below this one have look-ups waiting.
  [[nodiscard]] std::ptrdiff_t nodes_below(NodeId upper) const;
};

}  // namespace wend::heuristics
