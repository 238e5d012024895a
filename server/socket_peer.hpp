#pragma once

#include <array>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/ssl/context.hpp>
#include <boost/asio/ssl/stream.hpp>
#include <boost/asio/steady_timer.hpp>
#include <functional>
#include <memory>
#include <optional>

#include "server/input_credit.hpp"
#include "server/peer.hpp"
#include "server/settings.hpp"

namespace wend::server {

/// Seconds as a timer takes them. More than a year counts as a year.
std::chrono::steady_clock::duration duration_of(double seconds);

/// "127.0.0.1:80" or "[::1]:80".
std::string address_text(const boost::asio::ip::tcp::endpoint& endpoint);

/// Moves bytes between a socket, with or without TLS, and a session. It keeps itself alive until the connection ends.
class SocketPeer final : public Peer, public std::enable_shared_from_this<SocketPeer> {
 public:
  using MakeSession = std::function<std::unique_ptr<Session>(Peer&)>;

  /// `tls` may be null. `gone` is called once, when the connection has ended.
  SocketPeer(boost::asio::ip::tcp::socket socket, boost::asio::ssl::context* tls, const Settings& settings,
             InputCredit& input, std::function<void(SocketPeer&)> gone);

  void start(MakeSession make_session);
  /// Lets the session say goodbye and close.
  void stop();
  /// Ends the connection now.
  void drop();

  [[nodiscard]] const std::string& address() const override { return address_; }
  void send(std::string_view bytes) override;
  [[nodiscard]] std::size_t backlog() const override { return queued_.size() + writing_.size() - written_; }
  void set_deadline(double seconds) override;
  void clear_deadline() override;
  void close() override;
  void reset() override;

 private:
  using Code = boost::system::error_code;
  using Transferred = std::function<void(const Code&, std::size_t)>;

  void read();
  void on_read(const Code& error, std::size_t size);
  void write();
  void on_written(const Code& error, std::size_t size);
  void hang_up();
  /// Runs a task in a later turn of the event loop.
  void defer(void (SocketPeer::*task)());
  void end_session();
  void on_expiry(boost::asio::steady_timer& timer, double seconds, void (SocketPeer::*task)());
  void expire_session();
  /// Tells the session something, unless it is over. If that runs out of memory, the connection is reset.
  void notify_session(const std::function<void(Session&)>& call);

  boost::asio::ip::tcp::socket socket_;
  std::optional<boost::asio::ssl::stream<boost::asio::ip::tcp::socket&>> tls_;
  const Settings& settings_;
  InputCredit& input_;
  std::function<void(SocketPeer&)> gone_;
  std::string address_;
  boost::asio::steady_timer session_timer_, transport_timer_;
  std::unique_ptr<Session> session_;

  std::array<char, std::size_t{16} << 10U> incoming_;
  std::string queued_, writing_;
  std::size_t written_ = 0;  ///< Of `writing_`.
  bool reads_ = false, writes_ = false;
  bool client_done_ = false;  ///< It will send no more.
  bool closing_ = false, resetting_ = false, hung_up_ = false;
};

}  // namespace wend::server
