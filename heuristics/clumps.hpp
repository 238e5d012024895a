#pragma once

#include <vector>
#include "heuristics/context_graph.hpp"

namespace wend::heuristics {

/// Estimates the *clump* of a waiting look-up: how many rows lie behind it, if any do. An audit draws a look-up the
/// more often, the larger its clump.
///
/// The clump is the number of partial solutions that hang on the look-up, times the rows that one such solution has
/// brought at its query node so far, as a mean weighted by rows. Until the node has a row it is infinite.
class Clumps {
 public:
  explicit Clumps(const ContextGraph& graph);

  [[nodiscard]] double of(ContextId context) const;
  /// The median clump of the look-ups that wait at the node.
  [[nodiscard]] double at(NodeId node) const { return typical_[node]; }

 private:
  const ContextGraph& graph_;
  std::vector<std::vector<double>> per_solution_;  ///< By node, and in a path by depth.
  std::vector<double> typical_;
};

}  // namespace wend::heuristics
