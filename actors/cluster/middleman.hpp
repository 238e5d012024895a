#pragma once

#include <caf/fwd.hpp>

namespace wend::actors {

/// Loads CAF's networking with two changes. The node's id is random: CAF's own is made of the machine's addresses and
/// the process id, which containers may share. And a peer is lost when no byte has come from it for `peer_timeout`:
/// CAF waits for whole messages, so it takes a large one on a slow link for silence.
void load_middleman(caf::actor_system_config& config);

}  // namespace wend::actors
