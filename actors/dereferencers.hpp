#pragma once

#include "actors/observers.hpp"
#include "protocol/actors.hpp"
#include "web/settings.hpp"

namespace wend::actors {

/// The dereferencers of a process. Several stand behind a router, which splits the hosts among them and ends with them.
Result<protocol::Dereferencer> spawn_dereferencers(caf::actor_system& system, web::Settings settings,
                                                   const Observers& observers);

}  // namespace wend::actors
