#pragma once

#include <memory>

#include "web/cache/cache.hpp"
#include "web/ticket.hpp"

/// What `Settings::offline` answers from. RFC 9111 gives a cache no use for a response with neither a lifetime nor a
/// validator, and wend reuses no endpoint's answer. The cache on disk keeps a copy of these all the same, under keys
/// that only an offline process reads.
namespace wend::web {

/// Notes the latest response to the ticket's request. One that forbids storing removes the copy before it.
void keep_offline_copy(Cache& cache, const Ticket& ticket, const Reply& reply);

/// Null if there is none.
std::shared_ptr<const CacheEntry> find_offline_copy(Cache& cache, const Ticket& ticket);

/// The response to a request for which the cache has nothing.
Response offline_miss(const Ticket& ticket);

}  // namespace wend::web
