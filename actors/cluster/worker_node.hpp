#pragma once

#include <chrono>
#include <functional>
#include <string>
#include "actors/observers.hpp"
#include "base/result.hpp"
#include "protocol/cluster_settings.hpp"

namespace wend::actors {

/// A worker that is told to stop has this long to finish what it has. The daemon gives the rest to others.
inline constexpr std::chrono::seconds worker_drain_time{30};

struct WorkerSettings {
  protocol::ClusterSettings cluster;
  std::string cache_folder;  ///< In place of the daemon's, if not empty.
};

/// Lends this process to the daemon at `cluster.join`, and joins again whenever that is lost, until `should_stop`. Then
/// it drains. An error is a fault that trying again cannot mend.
Result<> run_worker(const WorkerSettings& settings, const std::function<bool()>& should_stop,
                    const Observers& observers);

}  // namespace wend::actors
