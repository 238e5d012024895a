#pragma once

#include "protocol/actors.hpp"

namespace wend::actors {

/// Starts the coordinators and the context nodes that are placed on this machine.
protocol::Worker spawn_worker(caf::actor_system& system);

}  // namespace wend::actors
