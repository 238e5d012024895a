#pragma once

#include <compare>
#include <set>
#include <string>

namespace wend::planner {

/// Asks whether an endpoint has any match for one triple pattern.
struct Probe {
  std::string endpoint;
  std::string query;  ///< An ASK, which is the same whatever the pattern's variables are called.
  auto operator<=>(const Probe&) const = default;
};

using Probes = std::set<Probe>;

}  // namespace wend::planner
