#pragma once

#include <boost/asio/io_context.hpp>
#include <list>
#include <set>
#include <string>

#include "base/result.hpp"
#include "server/service.hpp"
#include "server/socket_peer.hpp"

namespace wend::server {

/// Resolves HOST:PORT. Fails if that is not loopback, and there is no token.
Result<boost::asio::ip::tcp::endpoint> listening_endpoint(const std::string& address, const Settings& settings);

/// What the connections of all listeners share.
struct ConnectionPool {
  ConnectionPool();

  InputCredit input;
  std::size_t spare_places;  ///< Connections past the limit that a listener takes, to answer a probe or refuse.
  std::size_t free_places;   ///< Connections that the limit on descriptors still has room for.
};

/// Accepts the connections of one protocol, up to `max_clients`.
class Listener {
 public:
  using Protocol = std::unique_ptr<Session> (*)(const Service&, Peer&, Admission);

  Listener(boost::asio::io_context& io, const Service& service, ConnectionPool& pool, Protocol protocol);
  /// Drops the connections that are left.
  ~Listener();
  Listener(const Listener&) = delete;
  Listener& operator=(const Listener&) = delete;

  /// Takes HOST:PORT, or does nothing if it is empty. `tls` may be null.
  Result<> listen(const std::string& address, boost::asio::ssl::context* tls);
  /// With the port really taken; empty if it does not listen.
  [[nodiscard]] const std::string& address() const { return address_; }

  /// Accepts no more, and asks all sessions to close.
  void stop();
  [[nodiscard]] bool has_clients() const { return !peers_.empty(); }
  [[nodiscard]] bool has_backlog() const;

 private:
  void accept();
  void admit(boost::asio::ip::tcp::socket socket);

  const Service& service_;
  ConnectionPool& pool_;
  Protocol protocol_;
  boost::asio::ssl::context* tls_ = nullptr;
  boost::asio::ip::tcp::acceptor acceptor_;
  boost::asio::steady_timer pause_;
  std::string address_;
  std::set<std::shared_ptr<SocketPeer>> peers_;
  std::list<SocketPeer*> turned_away_;  ///< Those of the peers that have a spare place, the oldest first.
};

}  // namespace wend::server
