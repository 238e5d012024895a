#include "heuristics/clumps.hpp"

#include <algorithm>
#include <limits>

namespace wend::heuristics {

namespace {

constexpr double unknown_clump = std::numeric_limits<double>::infinity();

double solutions_on(const ContextVertex& context) { return std::max(context.arrivals, 1U); }

}  // namespace

Clumps::Clumps(const ContextGraph& graph) : graph_(graph) {
  for (const NodeId node : graph.nodes()) {
    std::vector<double> rows(1), squares(1);
    for (const ContextId id : graph.at(node)) {
      const ContextVertex& context = graph[id];
      rows.resize(std::max<std::size_t>(rows.size(), context.depth + 1));
      squares.resize(rows.size());
      rows[context.depth] += context.rows;
      squares[context.depth] += context.rows / solutions_on(context) * context.rows;
    }
    // What was read deep in a path still has unread resources below it, and has not shown all its rows. So each depth
    // is judged by the heaviest from the one above it on.
    std::vector<double> clumps(rows.size(), unknown_clump);
    double heaviest = 0;
    for (std::size_t depth = rows.size(); depth-- > 0;) {
      const std::size_t above = std::max<std::size_t>(depth, 1) - 1;
      for (const std::size_t level : {depth, above}) {
        if (rows[level] > 0) heaviest = std::max({heaviest, 1.0, squares[level] / rows[level]});
      }
      if (heaviest > 0) clumps[depth] = heaviest;
    }
    per_solution_.resize(std::max<std::size_t>(per_solution_.size(), node + 1));
    typical_.resize(per_solution_.size());
    per_solution_[node] = std::move(clumps);

    std::vector<double> waiting;
    for (const ContextId id : graph.at(node)) {
      if (graph[id].waits()) waiting.push_back(of(id));
    }
    const auto median = waiting.begin() + static_cast<std::ptrdiff_t>(waiting.size() / 2);
    std::ranges::nth_element(waiting, median);
    typical_[node] = waiting.empty() ? per_solution_[node].back() : *median;
  }
}

double Clumps::of(ContextId context) const {
  const std::vector<double>& by_depth = per_solution_[graph_[context].node];
  return solutions_on(graph_[context]) * by_depth[std::min<std::size_t>(graph_[context].depth, by_depth.size() - 1)];
}

}  // namespace wend::heuristics
