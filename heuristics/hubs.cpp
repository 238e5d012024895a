#include "heuristics/hubs.hpp"

#include <algorithm>
#include "heuristics/audit.hpp"

namespace wend::heuristics {

std::vector<ContextId> Hubs::take_new() {
  constexpr std::size_t hub_fan_out = 20;
  std::vector<ContextId> hubs;
  for (const NodeId upper : graph_.nodes()) {
    const std::vector<ContextId>& contexts = graph_.at(upper);
    const auto dwarfs = [&](NodeId lower) {
      return graph_.lies_above(upper, lower) && graph_.at(lower).size() >= hub_fan_out * contexts.size();
    };
    if (std::ranges::none_of(graph_.nodes(), dwarfs)) continue;
    for (std::size_t& given = given_[upper]; given < contexts.size(); ++given) hubs.push_back(contexts[given]);
  }
  return hubs;
}

std::optional<NodeId> Hubs::too_costly_to_sample(const WaitingLookups& waiting,
                                                 const std::function<double(NodeId)>& audit_share) const {
  constexpr std::size_t looked_at = 32;
  for (auto node = graph_.nodes().rbegin(); node != graph_.nodes().rend(); ++node) {
    // In a path, what lies below the resources read says nothing of those that wait, which are deeper.
    if (waiting.required_at(*node) == 0 || !read_.contains(*node) || graph_.node(*node).is_path()) continue;
    const std::vector<ContextId>& read = read_.at(*node);
    const std::size_t count = std::min(looked_at, read.size());
    double below = 0;
    for (std::size_t i = 0; i < count; ++i) {
      graph_.for_each_below(read[i * read.size() / count],
                            [&](ContextId context) { below += waiting.need(context) == Need::required ? 1 : 0; });
    }
    if (below / static_cast<double>(count) * audit_share(*node) >= 1) return *node;
  }
  return std::nullopt;
}

std::vector<ContextId> Hubs::heavy_in_paths(const WaitingLookups& waiting, const Clumps& clumps, double allowed) const {
  constexpr double all_but_sure = 0.9;
  std::vector<ContextId> heavy;
  for (const NodeId node : graph_.nodes()) {
    if (!graph_.node(node).is_path()) continue;
    std::ranges::copy_if(graph_.at(node), std::back_inserter(heavy), [&](ContextId context) {
      return waiting.need(context) == Need::required &&
             Audit::share(Audit::least_level, clumps.of(context), allowed) >= all_but_sure;
    });
  }
  return heavy;
}

}  // namespace wend::heuristics
