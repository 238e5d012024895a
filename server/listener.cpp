#include "server/listener.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

namespace wend::server {
namespace {

using boost::asio::ip::tcp;

/// Connections past `max_clients` that are told so. Further ones are closed without a word.
constexpr std::size_t kMaxTurnedAway = 64;
/// After `accept` failed, mostly for want of descriptors.
constexpr double kAcceptPauseSeconds = 0.5;

Result<tcp::endpoint> resolve_address(const tcp::acceptor::executor_type& executor, const std::string& address) {
  const std::size_t colon = address.rfind(':');
  std::uint16_t port = 0;
  const char* end = address.data() + address.size();
  const auto read = std::from_chars(address.data() + colon + 1, end, port);
  if (colon == std::string::npos || colon == 0 || read.ec != std::errc() || read.ptr != end) {
    return failure("an address is HOST:PORT, such as 127.0.0.1:7410");
  }
  std::string host = address.substr(0, colon);
  if (host.starts_with('[') && host.ends_with(']')) host = host.substr(1, host.size() - 2);

  boost::system::error_code error;
  const auto found = tcp::resolver(executor).resolve(host, std::to_string(port), tcp::resolver::passive, error);
  if (error) return failure(error.message());
  // For a name with both kinds of address, as localhost has, every client tries the IPv4 one.
  const auto ipv4 = std::ranges::find_if(found, [](const auto& entry) { return entry.endpoint().address().is_v4(); });
  return (ipv4 != found.end() ? ipv4 : found.begin())->endpoint();
}

}  // namespace

Listener::Listener(boost::asio::io_context& io, const Service& service, Protocol protocol)
    : service_(service), protocol_(protocol), acceptor_(io), pause_(io) {}

Listener::~Listener() {
  for (const auto& peer : std::set(peers_)) peer->drop();
}

Result<> Listener::listen(const std::string& address, boost::asio::ssl::context* tls) {
  if (address.empty()) return {};
  const auto cannot = [&](std::string_view why) {
    return failure(fmt::format("cannot listen on {}: {}", address, why));
  };
  const Result<tcp::endpoint> endpoint = resolve_address(acceptor_.get_executor(), address);
  if (!endpoint) return cannot(endpoint.error().message);
  if (!endpoint->address().is_loopback() && service_.settings.token.empty()) {
    return cannot("an address other than loopback needs a token (--token-file, or WEND_TOKEN)");
  }
  try {
    acceptor_ = tcp::acceptor(acceptor_.get_executor(), *endpoint);
  } catch (const boost::system::system_error& error) {
    return cannot(error.code().message());
  }
  tls_ = tls;
  address_ = address_text(acceptor_.local_endpoint());
  accept();
  return {};
}

void Listener::accept() {
  if (!acceptor_.is_open()) return;
  acceptor_.async_accept([this](const boost::system::error_code& error, tcp::socket socket) {
    if (!acceptor_.is_open()) return;
    if (!error) {
      accept();
      return admit(std::move(socket));
    }
    service_.log.write(Level::error, "accept_failed", {{"address", address_}, {"message", error.message()}});
    pause_.expires_after(duration_of(kAcceptPauseSeconds));
    pause_.async_wait([this](const boost::system::error_code& /*error*/) { accept(); });
  });
}

void Listener::admit(tcp::socket socket) {
  const std::size_t limit = service_.settings.max_clients;
  if (peers_.size() >= limit + kMaxTurnedAway) return;
  const Admission admission = peers_.size() < limit ? Admission::admitted : Admission::too_many_clients;
  const auto peer = std::make_shared<SocketPeer>(std::move(socket), tls_, service_.settings,
                                                 [this](SocketPeer& gone) { peers_.erase(gone.shared_from_this()); });
  peers_.insert(peer);
  peer->start([this, admission](Peer& started) { return protocol_(service_, started, admission); });
}

void Listener::stop() {
  boost::system::error_code ignored;
  acceptor_.close(ignored);
  for (const auto& peer : std::set(peers_)) peer->stop();
}

bool Listener::has_backlog() const {
  return std::ranges::any_of(peers_, [](const auto& peer) { return peer->backlog() > 0; });
}

}  // namespace wend::server
