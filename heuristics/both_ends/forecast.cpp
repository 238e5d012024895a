#include "heuristics/both_ends/forecast.hpp"

#include <algorithm>
#include <cmath>

namespace wend::heuristics {

double forecast_lookups(const ContextGraph& graph, const Candidates& candidates, NodeId node) {
  double waiting = 0, seen_once = 0, seen_twice = 0, costly = 0;
  for (const ContextId id : graph.at(node)) {
    const ContextVertex& context = graph[id];
    if (!context.on_plan) continue;
    // A resource that an earlier node has met too may well be read for that one.
    bool is_shared = false;
    graph.for_each_of(context.iri, [&](ContextId twin) { is_shared = is_shared || twin < id; });
    const bool is_costly = !is_shared && candidates.needs(node, context.iri);
    if (is_costly && context.waits()) ++waiting;
    if (context.arrivals == 2) ++seen_twice;
    if (context.arrivals == 1) ++seen_once;
    if (context.arrivals == 1 && is_costly) ++costly;
  }
  const auto parent = graph.node(node).parent;
  if (!parent || seen_once < 2) return waiting;
  const auto read_above =
      static_cast<double>(std::ranges::count_if(graph.at(*parent), [&](ContextId id) { return graph[id].is_read(); }));
  // Chao's lower bound on the resources not met yet, and the share of them that the rest of the parent would bring.
  const double unseen = seen_once * (seen_once - 1) / (2 * (seen_twice + 1));
  const double effort = forecast_lookups(graph, candidates, *parent) / std::max(read_above, 1.0);
  return waiting + costly / seen_once * unseen * (1 - std::exp(-effort * seen_once / unseen));
}

}  // namespace wend::heuristics
