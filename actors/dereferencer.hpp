#pragma once

#include <functional>
#include <memory>
#include "actors/observers.hpp"
#include "protocol/actors.hpp"
#include "web/fetcher.hpp"

namespace wend::actors {

using FetcherFactory = std::function<Result<std::unique_ptr<web::Fetcher>>(web::Fetcher::Listener)>;

/// Fetches for all queries with one Fetcher, reads each document, and delivers the triples that its job can use.
Result<protocol::Dereferencer> spawn_dereferencer(caf::actor_system& system, const FetcherFactory& start_fetcher,
                                                  const Observers& observers);

}  // namespace wend::actors
