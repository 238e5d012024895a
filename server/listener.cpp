#include "server/listener.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "base/host_port.hpp"
#include "base/machine.hpp"
#include "base/memory.hpp"

namespace wend::server {
namespace {

using boost::asio::ip::tcp;

constexpr std::size_t most_spare_places = 64;
constexpr std::uint64_t largest_input_pool = std::uint64_t{128} << 20U;
/// How long a listener waits after `accept` has failed, which is mostly for lack of descriptors.
constexpr double accept_pause_seconds = 0.5;

tl::unexpected<Error> cannot_listen(std::string_view address, std::string_view why) {
  return failure(fmt::format("cannot listen on {}: {}", address, why));
}

}  // namespace

Result<tcp::endpoint> listening_endpoint(const std::string& address, const Settings& settings) {
  const auto parsed = HostPort::parse(address);
  if (!parsed) return cannot_listen(address, "an address is HOST:PORT, such as 127.0.0.1:7410");
  boost::asio::io_context io;
  boost::system::error_code error;
  const auto found =
      tcp::resolver(io).resolve(parsed->host, std::to_string(parsed->port), tcp::resolver::passive, error);
  if (error) return cannot_listen(address, error.message());
  // For a name with both kinds of address, as localhost has, every client tries the IPv4 one.
  const auto ipv4 = std::ranges::find_if(found, [](const auto& entry) { return entry.endpoint().address().is_v4(); });
  tcp::endpoint endpoint = (ipv4 != found.end() ? ipv4 : found.begin())->endpoint();
  if (endpoint.address().is_loopback() || settings.needs_token()) return endpoint;
  return cannot_listen(address, "an address other than loopback needs a token (--token-file, or WEND_TOKEN)");
}

// The other half of the descriptors is for connections to the web.
ConnectionPool::ConnectionPool()
    : input(std::min(largest_input_pool, memory::limit() / 16)),
      spare_places(std::clamp<std::size_t>(machine_descriptors() / 64, 1, most_spare_places)) {
  constexpr std::size_t other_descriptors = 24;
  const std::size_t kept = other_descriptors + 2 * spare_places;
  free_places = std::max<std::size_t>(machine_descriptors() / 2, kept + 1) - kept;
}

Listener::Listener(boost::asio::io_context& io, const Service& service, ConnectionPool& pool, Protocol protocol)
    : service_(service), pool_(pool), protocol_(protocol), acceptor_(io), pause_(io) {}

Listener::~Listener() {
  for (const auto& peer : std::set(peers_)) peer->drop();
}

Result<> Listener::listen(const std::string& address, boost::asio::ssl::context* tls) {
  if (address.empty()) return {};
  const Result<tcp::endpoint> endpoint = listening_endpoint(address, service_.settings);
  if (!endpoint) return failure(endpoint.error());
  try {
    acceptor_ = tcp::acceptor(acceptor_.get_executor(), *endpoint);
  } catch (const boost::system::system_error& error) {
    return cannot_listen(address, error.code().message());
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
    pause_.expires_after(duration_of(accept_pause_seconds));
    pause_.async_wait([this](const boost::system::error_code& /*error*/) { accept(); });
  });
}

void Listener::admit(tcp::socket socket) {
  const bool has_room = pool_.free_places > 0 && peers_.size() - turned_away_.size() < service_.settings.max_clients;
  // The newest always gets a place, or idle connections could keep probes out.
  if (!has_room && turned_away_.size() == pool_.spare_places) turned_away_.front()->drop();
  const Admission admission = has_room ? Admission::admitted : Admission::too_many_clients;
  const auto forget = [this](SocketPeer& gone) {
    if (turned_away_.remove(&gone) == 0) ++pool_.free_places;
    peers_.erase(gone.shared_from_this());
  };
  const auto peer = std::make_shared<SocketPeer>(std::move(socket), tls_, service_.settings, pool_.input, forget);
  if (has_room) {
    --pool_.free_places;
  } else {
    turned_away_.push_back(peer.get());
  }
  peers_.insert(peer);
  peer->start([this, admission](Peer& started) { return protocol_(service_, started, admission); });
}

void Listener::stop() {
  boost::system::error_code ignored;
  std::ignore = acceptor_.close(ignored);
  for (const auto& peer : std::set(peers_)) peer->stop();
}

bool Listener::has_backlog() const {
  return std::ranges::any_of(peers_, [](const auto& peer) { return peer->backlog() > 0; });
}

}  // namespace wend::server
