#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "actors/engine.hpp"
#include "base/result.hpp"
#include "protocol/engine_settings.hpp"
#include "server/log.hpp"
#include "server/query_options.hpp"
#include "server/settings.hpp"

namespace wend::server {

/// The daemon's listeners over an engine: the messaging protocol, and HTTP with /sparql, the query page and /metrics.
class Server {
 public:
  /// All must outlive the server.
  struct Parts {
    actors::Engine& engine;
    const protocol::EngineSettings& limits;        ///< The engine's, which a query gets unless it asks for less.
    const std::vector<web::Login>& shared_logins;  ///< For the queries of all clients.
    monitoring::Metrics& metrics;
    const Log& log;
    const QueryOptions& query_options;
    /// Each is called on SIGHUP, on the thread of `run`. They may change `limits`, and all of the server's settings but
    /// its addresses and whether it speaks TLS.
    std::vector<std::function<Result<>()>> reloads;
  };

  /// Finds all that `open` would refuse, short of an address that is taken.
  static Result<> check(const Settings& settings);
  /// Binds the addresses, and takes over SIGTERM, SIGINT and SIGHUP. Fails if a setting is unusable, and names it.
  /// The settings must outlive the server.
  static Result<std::unique_ptr<Server>> open(const Settings& settings, Parts parts);
  virtual ~Server() = default;

  /// HOST:PORT of the messaging protocol, and the URL of the query page, with the ports really taken. Empty if off.
  [[nodiscard]] virtual std::string listen_address() const = 0;
  [[nodiscard]] virtual std::string page_url() const = 0;

  /// Serves on this thread until SIGTERM or SIGINT. Then it refuses new queries, gives those that run `drain_timeout`
  /// to end, cancels the rest, and returns. A second signal cancels them at once.
  virtual void run() = 0;
};

}  // namespace wend::server
