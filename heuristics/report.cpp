#include "heuristics/report.hpp"

#include <boost/describe/enum_to_string.hpp>

namespace wend::heuristics {

Pruned Pruned::of(Reason reason, std::uint64_t lookups) {
  if (reason <= Reason::audit) return {reason, lookups};
  return {Reason::bypass, lookups, boost::describe::enum_to_string(reason, "")};
}

std::string Pruned::name() const { return detail.empty() ? boost::describe::enum_to_string(reason, "") : detail; }

std::vector<std::pair<std::string_view, std::uint64_t>> measures_of(const Report& report) {
  std::uint64_t in_paths = 0;
  for (const NodeReport& node : report.nodes) {
    for (const Pruned& pruned : node.pruned) in_paths += node.is_path ? pruned.lookups : 0;
  }
  return {{"constants_read", report.constants_read},
          {"far_end_documents", report.far_end_documents},
          {"path_lookups_pruned", in_paths},
          {"operators_deferred", report.operators_deferred},
          {"shortcut_targets", report.shortcut_targets},
          {"rows_first", report.rows_first ? 1 : 0},
          {"redirects_bypassed", report.redirects_bypassed},
          {"facts_recalled", report.facts_recalled}};
}

}  // namespace wend::heuristics
