#include "heuristics/ranking.hpp"

#include <algorithm>
#include <tuple>

namespace wend::heuristics {

double Ranking::hoped_yield(NodeId node) const {
  if (!wants_rows_first) return typical_yield;
  // When rows come first, there is less time to try groups. But where rows are rare, a few fruitless look-ups at a last
  // node must not send the query back to the nodes above, which only lead to more of them.
  return nodes_below(node) > 0 ? typical_yield / 16 : std::max(typical_yield / 4, 1.0 / 32);
}

std::vector<Offer> Ranking::ranked(const std::vector<Decision>& decisions) const {
  std::vector<Offer> offers;
  // When rows come first, of the look-ups that promise little the deepest go first.
  const double little = wants_rows_first ? typical_yield / 4 : 0;
  for (const Decision& decision : decisions) {
    const double penalty = little * static_cast<double>(1 + nodes_below(decision.node));
    for (const auto& [context, worth] : decision.offers)
      offers.push_back({context, worth < little ? worth - penalty : worth});
  }
  std::ranges::sort(offers, [](const Offer& a, const Offer& b) {
    return std::tie(b.worth, a.context) < std::tie(a.worth, b.context);
  });
  return offers;
}

std::ptrdiff_t Ranking::nodes_below(NodeId upper) const {
  return std::ranges::count_if(
      graph.nodes(), [&](NodeId lower) { return waiting.required_at(lower) > 0 && graph.lies_above(upper, lower); });
}

}  // namespace wend::heuristics
