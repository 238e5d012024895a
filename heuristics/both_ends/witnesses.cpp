#include "heuristics/both_ends/witnesses.hpp"

#include <algorithm>
#include "heuristics/edges.hpp"

namespace wend::heuristics {

std::vector<ContextId> Witnesses::draw(NodeId node, std::size_t count) {
  std::vector<ContextId> picks = undrawn_at(node);
  const std::size_t taken = std::min(count, picks.size());
  for (std::size_t i = 0; i < taken; ++i) {
    std::swap(picks[i], picks[i + random_.below(picks.size() - i)]);
    drawn_.insert(picks[i]);
    samples_[node].push_back(picks[i]);
  }
  picks.resize(taken);
  const auto parent = known_.graph.node(node).parent;
  if (taken < count && parent) std::ranges::copy(draw(*parent, count - taken), std::back_inserter(picks));
  return picks;
}

const RequiredPattern* Witnesses::link_to(NodeId node) const {
  const evaluation::QueryNode& described = known_.graph.node(node);
  if (!described.parent) return nullptr;
  const auto link = std::ranges::find_if(known_.patterns, [&](const RequiredPattern& pattern) {
    return pattern.node == described.parent && pattern.far.slot == described.slot;
  });
  const bool is_only_way = link != known_.patterns.end() && link->branches.empty();
  return is_only_way && link->kind == RequiredPattern::Kind::triple ? &*link : nullptr;
}

std::vector<ContextId> Witnesses::undrawn_at(NodeId node) {
  const ContextGraph& graph = known_.graph;
  const auto is_open = [&](ContextId id) { return id != no_context && graph[id].on_plan && !drawn_.contains(id); };
  std::vector<ContextId> found;
  const RequiredPattern* link = link_to(node);
  if (link == nullptr) {
    const bool is_root = graph.node(node).ancestors.empty() && !graph.node(node).is_path();
    std::ranges::copy_if(graph.at(node), std::back_inserter(found), [&](ContextId id) {
      return is_open(id) && (is_root || !from_far_ends_.contains(graph[id].iri));
    });
    return found;
  }
  const Edge kind = near_edge(link->steps.front());
  for (const ContextId parent : samples_[*link->node]) {
    for_each_neighbour(known_.store, graph[parent].iri, kind, [&](TermId iri) {
      const ContextId id = graph.find(node, iri);
      if (is_open(id) && graph[parent].is_read()) found.push_back(id);
    });
  }
  std::ranges::sort(found);
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

}  // namespace wend::heuristics
