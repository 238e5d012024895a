#pragma once

#include "heuristics/frontier.hpp"
#include "heuristics/judge.hpp"

namespace wend::heuristics {

/// All that one query node learns and decides. A context node owns one.
class Learner {
 public:
  Learner(std::uint32_t node, const Settings& settings, std::uint64_t seed)
      : node_(node),
        mode_(settings.mode),
        random_(seed + node + 1),
        judge_(settings),
        frontier_(settings.summary_size) {}

  Decision answer(const NodeUpdate& update);

 private:
  std::uint32_t node_;
  Mode mode_;
  Random random_;
  Judge judge_;
  Frontier frontier_;
};

}  // namespace wend::heuristics
