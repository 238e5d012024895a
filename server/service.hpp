#pragma once

#include "protocol/options.hpp"
#include "server/log.hpp"
#include "server/query_options.hpp"
#include "server/query_registry.hpp"
#include "server/settings.hpp"

namespace wend::server {

/// What all sessions share.
struct Service {
  const Settings& settings;
  protocol::QueryRequest defaults;  ///< A query before its client's options: it has all that the engine allows.
  QueryRegistry& registry;
  monitoring::Metrics& metrics;
  const Log& log;
  const QueryOptions& query_options;
};

/// Whether a connection is served, or only told that there are too many. Probes are answered even so.
enum class Admission : std::uint8_t { admitted, too_many_clients };

std::unique_ptr<Session> message_session(const Service& service, Peer& peer, Admission admission);
std::unique_ptr<Session> http_session(const Service& service, Peer& peer, Admission admission);

}  // namespace wend::server
