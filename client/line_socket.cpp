#include "client/line_socket.hpp"

#include <curl/curl.h>
#include <poll.h>
#include <sys/socket.h>

#include <array>
#include <boost/json/parse.hpp>
#include <boost/json/serialize.hpp>
#include <cerrno>

#include "base/host_port.hpp"
#include "protocol/wire.hpp"

namespace wend::client {
namespace {

/// How long to wait for the connection, and then again for the daemon's welcome.
constexpr int open_timeout_ms = 15'000;

}  // namespace

void LineSocket::Cleanup::operator()(void* handle) const { curl_easy_cleanup(handle); }

Result<std::unique_ptr<LineSocket>> LineSocket::open(const DaemonAddress& daemon) {
  if (!HostPort::parse(daemon.address)) return failure("a daemon's address is HOST:PORT, not " + daemon.address);
  auto socket = std::make_unique<LineSocket>();
  const Result<> opened = socket->connect(daemon).and_then([&] { return socket->greet(daemon); });
  if (!opened) return failure("cannot use the daemon at " + daemon.address + ": " + opened.error().message);
  return socket;
}

// libcurl only resolves, connects and verifies the certificate here: no HTTP is spoken.
Result<> LineSocket::connect(const DaemonAddress& daemon) {
  curl_.reset(curl_easy_init());
  CURL* curl = curl_.get();
  std::array<char, CURL_ERROR_SIZE> cause{};
  curl_easy_setopt(curl, CURLOPT_URL, ((daemon.tls ? "https://" : "http://") + daemon.address).c_str());
  curl_easy_setopt(curl, CURLOPT_CONNECT_ONLY, 1L);
  curl_easy_setopt(curl, CURLOPT_PROXY, "");
  curl_easy_setopt(curl, CURLOPT_SSL_ENABLE_ALPN, 0L);
  curl_easy_setopt(curl, CURLOPT_NOSIGNAL, 1L);
  curl_easy_setopt(curl, CURLOPT_TCP_KEEPALIVE, 1L);
  curl_easy_setopt(curl, CURLOPT_CONNECTTIMEOUT_MS, long{open_timeout_ms});
  curl_easy_setopt(curl, CURLOPT_ERRORBUFFER, cause.data());
  if (!daemon.ca_file.empty()) {
    curl_easy_setopt(curl, CURLOPT_CAINFO, daemon.ca_file.c_str());
    curl_easy_setopt(curl, CURLOPT_CAPATH, nullptr);
  }
  const CURLcode code = curl_easy_perform(curl);
  curl_easy_setopt(curl, CURLOPT_ERRORBUFFER, nullptr);
  if (code != CURLE_OK) return failure(cause[0] != '\0' ? cause.data() : curl_easy_strerror(code));
  curl_easy_getinfo(curl, CURLINFO_ACTIVESOCKET, &descriptor_);
  return {};
}

Result<> LineSocket::greet(const DaemonAddress& daemon) {
  const boost::json::object hello{
      {"type", "hello"}, {"version", protocol::wire::protocol_version}, {"token", daemon.token}};
  send(boost::json::serialize(hello) + '\n');
  const Result<std::string> line = receive(open_timeout_ms);
  if (!line) return failure(line.error().message + (daemon.tls ? "" : " (does it want TLS?)"));

  boost::json::error_code error;
  boost::json::value reply = boost::json::parse(*line, error);
  if (boost::json::object* fields = reply.if_object()) {
    if ((*fields)["type"] == "welcome") return {};
    if (const boost::json::string* message = (*fields)["message"].if_string()) return failure(std::string(*message));
  }
  return failure("it does not speak the messaging protocol (is this its HTTP port?)");
}

bool LineSocket::wait_for(short events, int timeout_ms) const {
  pollfd watched{descriptor_, events, 0};
  int ready = 0;
  do {
    ready = ::poll(&watched, 1, timeout_ms);
  } while (ready < 0 && errno == EINTR);
  return ready > 0;
}

void LineSocket::send(std::string_view bytes) {
  const std::scoped_lock whole_message(send_mutex_);
  while (!bytes.empty()) {
    std::size_t sent = 0;
    std::unique_lock lock(curl_mutex_);
    const CURLcode code = curl_easy_send(curl_.get(), bytes.data(), bytes.size(), &sent);
    lock.unlock();
    bytes.remove_prefix(sent);
    if (code != CURLE_OK && (code != CURLE_AGAIN || !wait_for(POLLOUT, -1))) return;
  }
}

Result<std::string> LineSocket::receive(int timeout_ms) {
  std::size_t end = received_.find('\n');
  while (end == std::string::npos) {
    std::array<char, std::size_t{16} << 10U> piece;
    std::size_t size = 0;
    std::unique_lock lock(curl_mutex_);
    const CURLcode code = curl_easy_recv(curl_.get(), piece.data(), piece.size(), &size);
    lock.unlock();
    if (code == CURLE_AGAIN) {
      if (!wait_for(POLLIN, timeout_ms)) return failure("it does not answer");
    } else if (code != CURLE_OK || size == 0) {
      return failure("it closed the connection");
    }
    received_.append(piece.data(), size);
    end = received_.find('\n', received_.size() - size);
  }
  std::string line = received_.substr(0, end);
  received_.erase(0, end + 1);
  return line;
}

void LineSocket::shut_down() const { ::shutdown(descriptor_, SHUT_RDWR); }

}  // namespace wend::client
