#include "heuristics/report.hpp"

#include <boost/describe/enum_to_string.hpp>

namespace wend::heuristics {

Pruned Pruned::of(Reason reason, std::uint64_t lookups) {
  if (reason <= Reason::audit) return {reason, lookups};
  return {Reason::bypass, lookups, boost::describe::enum_to_string(reason, "")};
}

std::string Pruned::name() const { return detail.empty() ? boost::describe::enum_to_string(reason, "") : detail; }

}  // namespace wend::heuristics
