#pragma once

#include "protocol/actors.hpp"

namespace wend::actors {

/// Runs one query, and tells the steward its events. It lives until the steward ends, so its own end means a fault.
protocol::Coordinator spawn_coordinator(caf::actor_system& system, protocol::Launch launch, protocol::Steward steward,
                                        protocol::Dereferencer dereferencer);

}  // namespace wend::actors
