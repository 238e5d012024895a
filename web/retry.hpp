#pragma once

#include <optional>

#include "web/politeness.hpp"
#include "web/reply_reader.hpp"
#include "web/ticket.hpp"

/// What a reply means for its host, and for trying again.
namespace wend::web {

HostSign sign_of(const Reply& reply, const Ticket& ticket);

/// How long to wait before the ticket's next attempt; empty if another would not help. `chance` is uniform in [0, 1).
std::optional<Clock::duration> retry_delay(const Reply& reply, const HostSign& sign, const Ticket& ticket,
                                           double chance);

}  // namespace wend::web
