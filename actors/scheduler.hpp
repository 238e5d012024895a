#pragma once

#include <caf/fwd.hpp>
#include <cstddef>
#include <cstdint>

#include "web/exchange.hpp"

namespace wend::actors {

/// Gives an actor system a scheduler under which no query makes the others wait.
///
/// An actor that a message has woken runs at once. Those that call `charge_turn` share the cores, by weighted fair
/// queueing. Where turns last long, as in a library that has no checkpoint, threads are added for the rest.
void use_fair_scheduler(caf::actor_system_config& config);

/// Whose time a turn is.
struct CpuShare {
  std::size_t client = 0;
  std::uint32_t weight = 1;

  static CpuShare of(const web::Policy& policy) { return {std::hash<std::string>()(policy.client), policy.share}; }
};

/// For an actor in the midst of long work. If it has messages left after the present turn, it waits for its share.
void charge_turn(CpuShare share);

}  // namespace wend::actors
