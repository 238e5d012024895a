#include "server/socket_peer.hpp"

#include <fmt/format.h>

#include <boost/asio/post.hpp>
#include <tuple>
#include <utility>

#include "base/memory.hpp"

namespace wend::server {
namespace {

/// Closing a socket with unread input resets the connection, and the client may lose the last message. So after that,
/// input is read and dropped until the client closes too, or for this long.
constexpr double linger_seconds = 5;

}  // namespace

std::chrono::steady_clock::duration duration_of(double seconds) {
  const std::chrono::duration<double> year = std::chrono::years(1);
  return std::chrono::duration_cast<std::chrono::steady_clock::duration>(
      std::min(std::chrono::duration<double>(seconds), year));
}

std::string address_text(const boost::asio::ip::tcp::endpoint& endpoint) {
  const std::string host = endpoint.address().to_string();
  return fmt::format("{}:{}", endpoint.address().is_v6() ? "[" + host + "]" : host, endpoint.port());
}

SocketPeer::SocketPeer(boost::asio::ip::tcp::socket socket, boost::asio::ssl::context* tls, const Settings& settings,
                       InputCredit& input, std::function<void(SocketPeer&)> gone)
    : socket_(std::move(socket)),
      settings_(settings),
      input_(input),
      gone_(std::move(gone)),
      session_timer_(socket_.get_executor()),
      transport_timer_(socket_.get_executor()) {
  // These fail only for a client that has left already, which the first read shows.
  Code ignored;
  address_ = address_text(socket_.remote_endpoint(ignored));
  std::ignore = socket_.set_option(boost::asio::ip::tcp::no_delay(true), ignored);
  std::ignore = socket_.set_option(boost::asio::socket_base::keep_alive(true), ignored);
  if (tls != nullptr) tls_.emplace(socket_, *tls);
}

void SocketPeer::start(MakeSession make_session) {
  auto begin = [self = shared_from_this(), make_session = std::move(make_session)](const Code& error) {
    if (error || !self->socket_.is_open()) return self->drop();
    self->transport_timer_.expires_at(std::chrono::steady_clock::time_point::max());
    self->session_ = make_session(*self);
    self->read();
  };
  if (!tls_) return begin({});
  on_expiry(transport_timer_, settings_.request_timeout, &SocketPeer::drop);
  tls_->async_handshake(boost::asio::ssl::stream_base::server, std::move(begin));
}

void SocketPeer::stop() {
  if (!session_ && !closing_) return drop();
  notify_session([](Session& session) { session.stop(); });
}

void SocketPeer::drop() {
  if (!socket_.is_open()) return;
  const auto self = shared_from_this();
  closing_ = true;
  Code ignored;
  // What the kernel still holds of an unfinished answer must not be followed by an orderly end.
  if (resetting_ || backlog() > 0) std::ignore = socket_.set_option(boost::asio::socket_base::linger(true, 0), ignored);
  std::ignore = socket_.close(ignored);
  session_timer_.cancel();
  transport_timer_.cancel();
  end_session();
  gone_(*this);
}

void SocketPeer::notify_session(const std::function<void(Session&)>& call) {
  if (!session_ || closing_) return;
  try {
    const memory::Scope scope(memory::Scope::refusable);
    call(*session_);
  } catch (const std::bad_alloc&) {
    return reset();
  }
  input_.hold(this, session_->unfinished());
}

void SocketPeer::end_session() {
  session_.reset();
  input_.hold(this, 0);
}

void SocketPeer::defer(void (SocketPeer::*task)()) {
  boost::asio::post(socket_.get_executor(), [self = shared_from_this(), task] { (*self.*task)(); });
}

void SocketPeer::on_expiry(boost::asio::steady_timer& timer, double seconds, void (SocketPeer::*task)()) {
  timer.expires_after(duration_of(seconds));
  timer.async_wait([self = shared_from_this(), &timer, task](const Code& error) {
    // The timer may have been set anew after it went off, and before this ran.
    if (!error && timer.expiry() <= std::chrono::steady_clock::now()) (*self.*task)();
  });
}

void SocketPeer::set_deadline(double seconds) {
  if (!closing_) on_expiry(session_timer_, seconds, &SocketPeer::expire_session);
}

void SocketPeer::clear_deadline() { session_timer_.expires_at(std::chrono::steady_clock::time_point::max()); }

void SocketPeer::expire_session() {
  notify_session([](Session& session) { session.expired(); });
}

void SocketPeer::read() {
  if (reads_ || client_done_ || flooded() || !socket_.is_open()) return;
  // Reading more could cause more replies, while memory is short and this client's replies pile up already.
  if (congested() && !memory::has_room_for(memory::limit() / 4)) return;
  if (!input_.may_read(this, [this] { defer(&SocketPeer::read); })) return;
  reads_ = true;
  const Transferred done = std::bind_front(&SocketPeer::on_read, shared_from_this());
  if (tls_) return tls_->async_read_some(boost::asio::buffer(incoming_), done);
  socket_.async_read_some(boost::asio::buffer(incoming_), done);
}

void SocketPeer::on_read(const Code& error, std::size_t size) {
  reads_ = false;
  if (error) {
    client_done_ = true;
    // A client that has only closed its own side still gets what is queued.
    return hung_up_ ? drop() : close();
  }
  notify_session([&](Session& session) { session.received({incoming_.data(), size}); });
  read();
}

void SocketPeer::send(std::string_view bytes) {
  if (closing_) return;
  queued_ += bytes;
  if (!std::exchange(writes_, true)) defer(&SocketPeer::write);
}

void SocketPeer::write() {
  if (!socket_.is_open()) return;
  if (written_ == writing_.size()) {
    writing_ = std::exchange(queued_, {});
    written_ = 0;
  }
  if (writing_.empty()) {
    writing_.shrink_to_fit();
    writes_ = false;
    transport_timer_.expires_at(std::chrono::steady_clock::time_point::max());
    return closing_ ? hang_up() : notify_session([](Session& session) { session.flushed(); });
  }
  on_expiry(transport_timer_, settings_.send_timeout, &SocketPeer::drop);
  const auto rest = boost::asio::buffer(writing_) + written_;
  const Transferred done = std::bind_front(&SocketPeer::on_written, shared_from_this());
  if (tls_) return tls_->async_write_some(rest, done);
  socket_.async_write_some(rest, done);
}

void SocketPeer::on_written(const Code& error, std::size_t size) {
  if (error) return drop();
  written_ += size;
  write();
  read();
}

void SocketPeer::close() {
  if (std::exchange(closing_, true)) return;
  defer(&SocketPeer::end_session);
  if (!std::exchange(writes_, true)) defer(&SocketPeer::write);
}

void SocketPeer::reset() {
  resetting_ = true;
  close();
}

void SocketPeer::hang_up() {
  if (resetting_ || client_done_) return drop();
  hung_up_ = true;
  on_expiry(transport_timer_, linger_seconds, &SocketPeer::drop);
  if (tls_) return tls_->async_shutdown([self = shared_from_this()](const Code& /*error*/) {});
  Code ignored;
  std::ignore = socket_.shutdown(boost::asio::socket_base::shutdown_send, ignored);
}

}  // namespace wend::server
