#pragma once

#include "protocol/actors.hpp"
#include "query/shared_state.hpp"

namespace wend::actors {

/// Runs one query, and tells the supervisor its events. It lives until the supervisor ends, so its own end means a
/// fault.
protocol::Coordinator spawn_coordinator(caf::actor_system& system, protocol::Launch launch, query::SharedState shared,
                                        protocol::QuerySupervisor supervisor, protocol::Dereferencer dereferencer);

}  // namespace wend::actors
