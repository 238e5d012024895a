#pragma once

#include "protocol/actors.hpp"

namespace wend::actors {

/// Owns what one query node has learned, and answers each update of its coordinator with a decision.
protocol::ContextNode spawn_context_node(caf::actor_system& system, std::uint32_t node,
                                         const heuristics::Settings& settings, std::uint64_t seed);

}  // namespace wend::actors
