#pragma once

#include <vector>
#include "heuristics/context_graph.hpp"

namespace wend::heuristics {

/// How many rows are to be feared behind one waiting look-up, if there is any. An audit draws it that much more often.
///
/// That is the number of partial solutions that hang on it, times the rows that one such solution has brought at its
/// query node so far, in the mean as a row sees it. With no row so far there is no telling, and it is infinite.
class Clumps {
 public:
  explicit Clumps(const ContextGraph& graph);

  [[nodiscard]] double of(ContextId context) const;
  /// For a typical look-up that waits at the node.
  [[nodiscard]] double at(NodeId node) const { return typical_[node]; }

 private:
  const ContextGraph& graph_;
  std::vector<std::vector<double>> per_solution_;  ///< By node, and in a path by depth.
  std::vector<double> typical_;
};

}  // namespace wend::heuristics
