#pragma once

#include <boost/unordered/unordered_flat_set.hpp>
#include <map>
#include <vector>
#include "heuristics/both_ends/hypothesis.hpp"
#include "heuristics/random.hpp"

namespace wend::heuristics {

/// A random sample of the resources at each query node, whose documents test hypotheses.
///
/// A resource that was met through a far end's list is on that list for sure, and would pass any test. So the sample
/// at a node is drawn only from what the sample at its parent links to.
class Witnesses {
 public:
  Witnesses(const Knowledge& knowledge, std::uint64_t seed) : known_(knowledge), random_(seed) {}

  /// The resource was read as part of a far end.
  void disqualify(TermId iri) { from_far_ends_.insert(iri); }
  /// Draws up to `count` more at the node. Where too few are known, it draws at the nodes above, which will lead to
  /// more. Returns all that were drawn, read or not.
  std::vector<ContextId> draw(NodeId node, std::size_t count);
  [[nodiscard]] const std::vector<ContextId>& at(NodeId node) { return samples_[node]; }

 private:
  /// The triple pattern by which the node's parent leads to it, if there is just one way.
  [[nodiscard]] const RequiredPattern* link_to(NodeId node) const;
  [[nodiscard]] std::vector<ContextId> undrawn_at(NodeId node);

  Knowledge known_;
  Random random_;
  std::map<NodeId, std::vector<ContextId>> samples_;
  boost::unordered_flat_set<ContextId> drawn_;
  boost::unordered_flat_set<TermId> from_far_ends_;
};

}  // namespace wend::heuristics
