#include "protocol/query_summary.hpp"

#include "protocol/json_mapping.hpp"

namespace wend::protocol {

std::string to_json(const std::vector<QuerySummary>& queries) {
  std::string out = "{";
  append_member(out, "queries", queries);
  return out + "}";
}

std::uint64_t pruned_lookups(const Stats& stats) {
  std::uint64_t total = 0;
  for (const heuristics::NodeReport& node : stats.pruning.nodes) {
    for (const heuristics::Pruned& pruned : node.pruned) total += pruned.lookups;
  }
  return total;
}

}  // namespace wend::protocol
