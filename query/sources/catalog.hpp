#pragma once

#include <chrono>
#include <cstddef>
#include <map>
#include <memory>
#include <mutex>
#include <optional>

#include "planner/federation/probe.hpp"

namespace wend::planner {
class VoidStore;
}

namespace wend::query {

/// What the queries of a daemon share about endpoints. Its methods may be called from any thread.
class Catalog {
 public:
  using Time = std::chrono::steady_clock::time_point;

  /// An endpoint that gains its first match for a pattern is overlooked for so long.
  static constexpr std::chrono::seconds probe_lifetime{60};
  static constexpr std::size_t max_probes = 100'000;
  static constexpr std::size_t max_probe_size = 1000;  ///< In bytes. A longer one is not remembered.

  /// None until the first query that is given the catalog has read its descriptions, which are then kept.
  [[nodiscard]] std::shared_ptr<const planner::VoidStore> datasets() const;
  void keep(std::shared_ptr<const planner::VoidStore> datasets);

  [[nodiscard]] std::optional<bool> recall(const planner::Probe& probe, Time now) const;
  void remember(planner::Probe probe, bool holds, Time now);

 private:
  struct Answer {
    bool holds = false;
    Time given;
  };

  mutable std::mutex mutex_;
  std::shared_ptr<const planner::VoidStore> datasets_;
  std::map<planner::Probe, Answer> answers_;
};

}  // namespace wend::query
