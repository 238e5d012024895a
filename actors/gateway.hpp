#pragma once

#include "actors/observers.hpp"
#include "protocol/actors.hpp"

namespace wend::actors {

/// What the daemon brings to its own cluster.
struct Home {
  protocol::Worker worker;
  protocol::Dereferencer dereferencer;
  protocol::Router router;  ///< None if no worker can join.
};

/// Admits up to `max_queries` at a time, and places each on the node that runs the fewest. A query holds its place
/// until the supervisor that asked for it ends.
protocol::Gateway spawn_gateway(caf::actor_system& system, Home home, std::uint32_t max_queries, Observers observers);

}  // namespace wend::actors
