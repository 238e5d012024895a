#pragma once

#include "base/memory.hpp"
#include "protocol/actors.hpp"

namespace wend::actors {

/// Owns what one query node has learned, and answers each update with a decision. It ends when its owner does.
protocol::ContextNode spawn_context_node(caf::actor_system& system, const protocol::StartContextNode& start,
                                         caf::strong_actor_ptr owner, memory::Account::Id account = {});

}  // namespace wend::actors
