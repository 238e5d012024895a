#pragma once

#include "actors/observers.hpp"
#include "protocol/actors.hpp"

namespace wend::actors {

/// Passes orders on to the dereferencer that owns each host, and to another if that one is lost. It hears of the
/// members from the gateway, and tells the gateway when one that is leaving has nothing left. `home` may be null if
/// there will always be another member.
protocol::Router spawn_router(caf::actor_system& system, protocol::Dereferencer home, monitoring::Metrics* metrics);

}  // namespace wend::actors
