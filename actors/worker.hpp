#pragma once

#include <string>
#include "protocol/actors.hpp"

namespace wend::actors {

/// Starts the coordinators and the context nodes that are placed on this machine. What their queries learn about hosts
/// is kept in `cache_folder` too, unless that is empty.
protocol::Worker spawn_worker(caf::actor_system& system, const std::string& cache_folder = {});

}  // namespace wend::actors
