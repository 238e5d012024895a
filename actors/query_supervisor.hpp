#pragma once

#include "actors/engine.hpp"
#include "protocol/actors.hpp"

namespace wend::actors {

/// A query that is run this often, and loses its coordinator each time, fails.
inline constexpr int max_runs = 4;

/// Has the gateway place a query, and tells the listener its events, of which the last is always a Finished. A launch
/// that is an error is a query refused. The query is abandoned when the actor is made to exit.
protocol::QuerySupervisor spawn_supervisor(caf::actor_system& system, protocol::Gateway gateway,
                                           Result<protocol::Launch> launch, QueryListener listener,
                                           monitoring::Metrics* metrics);

}  // namespace wend::actors
