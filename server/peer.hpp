#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace wend::server {

/// A client's connection, as a protocol sees it. No method waits, and none calls the session back before it returns.
class Peer {
 public:
  virtual ~Peer() = default;

  /// The client's IP address and port.
  [[nodiscard]] virtual const std::string& address() const = 0;

  /// Queues the bytes. A client that reads nothing for `send_timeout` is dropped.
  virtual void send(std::string_view bytes) = 0;
  /// Bytes queued.
  [[nodiscard]] virtual std::size_t backlog() const = 0;
  /// While a connection is congested, no more rows are asked of the engine.
  [[nodiscard]] bool congested() const { return backlog() > std::size_t{256} << 10U; }
  /// While a connection is flooded, nothing is read from the client, and what can be left out is not sent.
  [[nodiscard]] bool flooded() const { return backlog() > std::size_t{16} << 20U; }

  /// Calls `Session::expired` in so many seconds, instead of at the time set before.
  virtual void set_deadline(double seconds) = 0;
  virtual void clear_deadline() = 0;

  /// Sends what is queued, and ends the connection. The session hears nothing more, and is destroyed soon.
  virtual void close() = 0;
  /// Like `close`, but the client sees a reset connection in place of an orderly end.
  virtual void reset() = 0;
};

/// A protocol on one connection: a state machine that knows no socket. It is destroyed when the client leaves.
class Session {
 public:
  virtual ~Session() = default;
  virtual void received(std::string_view bytes) = 0;
  /// The bytes that it holds of a message that has not arrived whole.
  [[nodiscard]] virtual std::size_t unfinished() const = 0;
  /// All that was queued has gone out.
  virtual void flushed() = 0;
  /// The deadline that the session has set is over.
  virtual void expired() = 0;
  /// The daemon is about to exit. The session must close its peer.
  virtual void stop() = 0;
};

}  // namespace wend::server
