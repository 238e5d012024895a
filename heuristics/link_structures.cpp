#include "heuristics/link_structures.hpp"

#include <algorithm>

namespace wend::heuristics {

void LinkStructures::add(const ContextPath& path, bool results) {
  for (std::size_t lower = 1; lower < path.size(); ++lower) {
    for (std::size_t upper = 0; upper < lower; ++upper) {
      // Until its document is read, a resource's links are unknown.
      if (!graph_[path[upper]].is_read()) continue;
      if (graph_.node(graph_[path[upper]].node).is_path() || graph_.node(graph_[path[lower]].node).is_path()) continue;
      Pair& pair = structures_[{graph_[path[upper]].node, graph_[path[lower]].node}];
      add(path[upper], path[lower], results ? pair.results : pair.no_results);
    }
  }
}

void LinkStructures::add(ContextId from, ContextId to, Structure& structure) const {
  constexpr std::size_t enough_pairs = 1024;
  if (structure.pairs.size() == enough_pairs || !structure.pairs.emplace(from, to).second) return;
  for (const bool incoming : {false, true}) {
    const rdf::Quad key{graph_[incoming ? to : from].iri, rdf::no_term, graph_[incoming ? from : to].iri};
    store_.triples.for_each(key,
                            [&](const rdf::Quad& triple) { ++structure.weights[{triple[1], rdf::no_term, incoming}]; });
  }
}

std::size_t LinkStructures::result_pairs(NodeId from, NodeId to) const {
  const auto pair = structures_.find({from, to});
  return pair == structures_.end() ? 0 : pair->second.results.pairs.size();
}

std::optional<LinkStructures::Finding> LinkStructures::strongest(NodeId from, NodeId to) const {
  const auto pair = structures_.find({from, to});
  if (pair == structures_.end() || pair->second.results.weights.empty()) return std::nullopt;
  const auto& [results, no_results] = pair->second;
  const Edge edge =
      std::ranges::max_element(results.weights, {}, [](const auto& entry) { return entry.second; })->first;
  return Finding{{from, to, edge}, results.pairs.size(), results.share(edge), no_results.share(edge)};
}

double LinkStructures::Structure::share(const Edge& edge) const {
  const auto entry = weights.find(edge);
  return entry == weights.end() ? 0 : static_cast<double>(entry->second) / static_cast<double>(pairs.size());
}

}  // namespace wend::heuristics
