#pragma once

#include <chrono>
#include <cstddef>
#include <map>
#include <memory>
#include <mutex>
#include <optional>

#include "planner/federation/probe.hpp"
#include "protocol/messages.hpp"

namespace wend::planner {
class VoidStore;
}

namespace wend::query {

/// What the queries of one process share about endpoints: their descriptions, and their answers to probes. Its methods
/// may be called from any thread.
class Catalog {
 public:
  using Time = std::chrono::steady_clock::time_point;

  /// An endpoint that gains its first match for a pattern is overlooked for so long.
  static constexpr std::chrono::seconds probe_lifetime{60};
  static constexpr std::size_t max_probes = 100'000;
  static constexpr std::size_t max_probe_size = 1000;  ///< In bytes. A longer one is not remembered.

  Catalog() = default;
  explicit Catalog(const protocol::CatalogUpdate& update);

  /// The datasets of the daemon's VoID descriptions. None in a process that was given no update.
  [[nodiscard]] const std::shared_ptr<const planner::VoidStore>& datasets() const { return datasets_; }

  [[nodiscard]] std::optional<bool> recall(const planner::Probe& probe, Time now) const;
  void remember(planner::Probe probe, bool holds, Time now);

 private:
  struct Answer {
    bool holds = false;
    Time given;
  };

  std::shared_ptr<const planner::VoidStore> datasets_;
  mutable std::mutex mutex_;
  std::map<planner::Probe, Answer> answers_;
};

}  // namespace wend::query
