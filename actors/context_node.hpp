#pragma once

#include "protocol/actors.hpp"

namespace wend::actors {

/// Owns what one query node has learned, and answers each update with a decision. It ends when its owner does.
protocol::ContextNode spawn_context_node(caf::actor_system& system, const protocol::StartContextNode& start,
                                         caf::strong_actor_ptr owner);

}  // namespace wend::actors
