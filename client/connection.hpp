#pragma once

#include <cstdint>
#include <functional>
#include <memory>

#include "base/result.hpp"
#include "client/line_socket.hpp"
#include "protocol/answer.hpp"
#include "protocol/options.hpp"

namespace wend::client {

/// A connection to a daemon that gives the same events as an engine in this process. Its methods may be called from any
/// thread, and from a listener.
class Connection {
 public:
  using QueryId = std::uint64_t;
  /// Hears the events of one query in order, on the connection's thread. The last is always a Finished, also when the
  /// connection is lost.
  using Listener = std::function<void(protocol::Event)>;

  /// Fails if the daemon is away, or refuses the token.
  static Result<std::unique_ptr<Connection>> open(const DaemonAddress& daemon);
  /// Abandons the queries that still run. No listener is called after it.
  virtual ~Connection() = default;

  /// If the connection is lost already, the listener hears so before this returns.
  virtual QueryId submit(const protocol::QueryRequest& request, std::uint64_t credit, Listener listener) = 0;
  /// Allows so many more rows.
  virtual void grant(QueryId query, std::uint64_t rows) = 0;
  /// Stops the crawl. The rows found still come, as far as there is credit, and then Finished.
  virtual void cancel(QueryId query) = 0;
};

}  // namespace wend::client
