#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include "actors/observers.hpp"
#include "protocol/actors.hpp"
#include "web/fetcher.hpp"

namespace wend::actors {

using FetcherFactory = std::function<Result<std::unique_ptr<web::Fetcher>>(web::Fetcher::Listener)>;

/// Fetches for all queries with one Fetcher, reads each document, and delivers the triples that its job can use. The
/// process has `in_process` dereferencers, which divide a query's room for bodies. It must be ended by an exit message.
Result<protocol::Dereferencer> spawn_dereferencer(caf::actor_system& system, const FetcherFactory& start_fetcher,
                                                  const Observers& observers, std::uint32_t in_process = 1);

}  // namespace wend::actors
