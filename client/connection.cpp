#include "client/connection.hpp"

#include <map>
#include <mutex>
#include <thread>
#include <utility>

#include "protocol/wire.hpp"

namespace wend::client {
namespace {

class SocketConnection final : public Connection {
 public:
  SocketConnection(std::unique_ptr<LineSocket> socket, std::string address)
      : socket_(std::move(socket)), address_(std::move(address)), reader_([this] { end_all(read_events()); }) {}

  ~SocketConnection() override {
    {
      const std::scoped_lock lock(mutex_);
      queries_.clear();
    }
    socket_->shut_down();
  }

  QueryId submit(const protocol::QueryRequest& request, std::uint64_t credit, Listener listener) override {
    std::unique_lock lock(mutex_);
    const QueryId id = ++last_id_;
    if (lost_) {
      lock.unlock();
      listener(failed({}));
      return id;
    }
    queries_[id].listener = std::move(listener);
    lock.unlock();
    socket_->send(protocol::wire::encode_submit(id, request, credit));
    return id;
  }

  void grant(QueryId query, std::uint64_t rows) override {
    socket_->send(protocol::wire::encode(protocol::wire::Credit{query, rows}));
  }
  void cancel(QueryId query) override { socket_->send(protocol::wire::encode(protocol::wire::Cancel{query})); }

 private:
  struct OpenQuery {
    Listener listener;
    protocol::Stats stats;  ///< The last known, for the Finished that a lost connection leaves to us.
    std::uint64_t rows = 0;
  };

  /// Returns why the connection ended.
  std::string read_events() {
    while (true) {
      auto message = socket_->receive().and_then(protocol::wire::decode_event);
      if (!message) return message.error().message;
      if (*message) deliver(std::move(**message));
    }
  }

  void deliver(protocol::wire::AddressedEvent message) {
    std::unique_lock lock(mutex_);
    const auto found = queries_.find(message.id);
    if (found == queries_.end()) return;
    const Listener listener = found->second.listener;
    if (const auto* progress = std::get_if<protocol::Progress>(&message.event)) found->second.stats = progress->stats;
    if (const auto* rows = std::get_if<protocol::Rows>(&message.event)) found->second.rows += rows->count;
    if (std::holds_alternative<protocol::Finished>(message.event)) queries_.erase(found);
    lock.unlock();
    listener(std::move(message.event));
  }

  void end_all(const std::string& cause) {
    std::unique_lock lock(mutex_);
    lost_ = "lost the daemon at " + address_ + ": " + cause;
    const auto open = std::exchange(queries_, {});
    lock.unlock();
    for (const auto& [id, query] : open) {
      protocol::Stats stats = query.stats;
      stats.rows = query.rows;
      query.listener(failed(std::move(stats)));
    }
  }

  [[nodiscard]] protocol::Finished failed(protocol::Stats stats) const {
    stats.complete = false;
    stats.incomplete_because.push_back(*lost_);
    return {.ending = protocol::Ending::failed, .message = *lost_, .stats = std::move(stats)};
  }

  std::unique_ptr<LineSocket> socket_;
  std::string address_;
  std::mutex mutex_;
  std::map<QueryId, OpenQuery> queries_;
  QueryId last_id_ = 0;
  std::optional<std::string> lost_;  ///< Set once.
  std::jthread reader_;              ///< Last, so that it starts after the rest is made and ends before it is gone.
};

}  // namespace

Result<std::unique_ptr<Connection>> Connection::open(const DaemonAddress& daemon) {
  auto socket = LineSocket::open(daemon);
  if (!socket) return failure(socket.error());
  return std::make_unique<SocketConnection>(std::move(*socket), daemon.address);
}

}  // namespace wend::client
