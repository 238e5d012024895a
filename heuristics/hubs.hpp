#pragma once

#include <functional>
#include <map>
#include <optional>
#include <vector>
#include "heuristics/clumps.hpp"
#include "heuristics/waiting_lookups.hpp"

namespace wend::heuristics {

/// Finds the query nodes whose resources each lead to so much that they are better read whole than sampled. One such
/// resource that waits could hide hundreds of rows from an audit.
class Hubs {
 public:
  explicit Hubs(const ContextGraph& graph) : graph_(graph) {}

  void note_read(ContextId context) { read_[graph_[context].node].push_back(context); }
  /// The hubs that it has not returned yet: the contexts of each node that has at most a twentieth as many as some node
  /// below it.
  std::vector<ContextId> take_new();
  /// Has `take_new` return all hubs again.
  void start_over() { given_.clear(); }

  /// The deepest node whose draws would each take so many look-ups to explore that fetching all of it costs less.
  /// `audit_share` gives the share of a node's waiting look-ups that an audit would draw.
  [[nodiscard]] std::optional<NodeId> too_costly_to_sample(const WaitingLookups& waiting,
                                                           const std::function<double(NodeId)>& audit_share) const;
  /// The look-ups inside paths that an audit would be all but sure to draw, and would then explore to the end. If they
  /// are made before it, what they lead to can be sampled. `allowed` rows may be missing.
  [[nodiscard]] std::vector<ContextId> heavy_in_paths(const WaitingLookups& waiting, const Clumps& clumps,
                                                      double allowed) const;

 private:
  const ContextGraph& graph_;
  std::map<NodeId, std::size_t> given_;
  std::map<NodeId, std::vector<ContextId>> read_;
};

}  // namespace wend::heuristics
