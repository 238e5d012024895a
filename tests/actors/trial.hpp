#pragma once

#include <boost/describe/enum_to_string.hpp>
#include <string>
#include <utility>
#include "tests/actors/simulation.hpp"

namespace wend::testing {

/// One query on one web, with its exact answer.
struct Trial {
  Trial(MadeWeb its_web, std::string its_query)
      : web(std::move(its_web)), query(std::move(its_query)), exact(simulate(web, MadeWeb::request(query))) {}

  [[nodiscard]] Simulated run(const heuristics::Settings& settings, std::uint64_t seed = 1,
                              query::SharedState shared = {}) const {
    return simulate(web, MadeWeb::request(query, settings), seed, std::move(shared));
  }

  MadeWeb web;
  std::string query;
  Simulated exact;
};

inline std::uint64_t pruned_for(const Heard& run, heuristics::Reason reason) {
  std::uint64_t lookups = 0;
  for (const heuristics::NodeReport& node : run.stats().pruning.nodes) {
    for (const heuristics::Pruned& pruned : node.pruned) {
      lookups += pruned.name() == boost::describe::enum_to_string(reason, "") ? pruned.lookups : 0;
    }
  }
  return lookups;
}

inline constexpr heuristics::Settings adaptive{.mode = heuristics::Mode::adaptive};

/// Adaptive mode with one mechanism switched off.
inline heuristics::Settings without(bool heuristics::Settings::* mechanism) {
  heuristics::Settings settings = adaptive;
  settings.*mechanism = false;
  return settings;
}

}  // namespace wend::testing
