#include "cli/demo/loopback_server.hpp"

#include <fmt/format.h>

#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/write.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http/read.hpp>
#include <boost/beast/http/string_body.hpp>
#include <deque>
#include <thread>

namespace wend::cli {
namespace {

namespace asio = boost::asio;
namespace http = boost::beast::http;
using asio::ip::tcp;
using SocketError = boost::system::error_code;

/// Another program may hold, on a further address, the port that was free on the first.
constexpr int bind_attempts = 10;
/// Accepting fails while no descriptor is free.
constexpr std::chrono::milliseconds accept_retry{50};

struct PlayedHost {
  explicit PlayedHost(asio::io_context& io) : acceptor(io), retry(io) {}

  tcp::acceptor acceptor;
  asio::steady_timer retry;
  std::uint64_t requests = 0, in_flight = 0, peak_in_flight = 0;
};

struct PlayedWeb {
  std::deque<PlayedHost> hosts;
  std::chrono::microseconds latency;
  LoopbackServer::Pages pages;

  LoopbackServer::Page report(bool reset) {
    std::uint64_t requests = 0;
    std::vector<std::string> entries;
    for (PlayedHost& host : hosts) {
      requests += host.requests;
      entries.push_back(fmt::format(R"("{}":{{"requests":{},"peak_in_flight":{}}})",
                                    host.acceptor.local_endpoint().address().to_string(), host.requests,
                                    host.peak_in_flight));
      if (reset) host.requests = host.peak_in_flight = 0;
    }
    return {"application/json",
            fmt::format("{{\"requests\":{},\"hosts\":{{{}}}}}\n", requests, fmt::join(entries, ","))};
  }
};

/// One connection.
class Visit : public std::enable_shared_from_this<Visit> {
 public:
  Visit(tcp::socket socket, PlayedWeb& web, PlayedHost& host)
      : socket_(std::move(socket)), delay_(socket_.get_executor()), web_(web), host_(host) {}

  void read() {
    request_ = {};
    http::async_read(socket_, buffer_, request_, [self = shared_from_this()](SocketError error, std::size_t) {
      if (!error) self->answer();
    });
  }

 private:
  void answer() {
    if (!request_.body().empty()) request_.target(std::string(request_.target()) + "?" + request_.body());
    const std::string_view target = request_.target();
    if (target.starts_with(LoopbackServer::log_path)) {
      send(web_.report(target.ends_with("?reset")));
      return;
    }
    const std::uint64_t counted = target == "/robots.txt" ? 0 : 1;
    host_.requests += counted;
    host_.peak_in_flight = std::max(host_.peak_in_flight, host_.in_flight + counted);
    if (web_.latency.count() == 0) {
      send(web_.pages(target));
      return;
    }
    host_.in_flight += counted;
    delay_.expires_after(web_.latency);
    delay_.async_wait([self = shared_from_this(), target, counted](SocketError) {
      self->host_.in_flight -= counted;
      self->send(self->web_.pages(target));
    });
  }

  void send(const std::optional<LoopbackServer::Page>& page) {
    reply_ = fmt::format("HTTP/1.1 {}\r\nContent-Type: {}\r\nContent-Length: {}\r\nConnection: {}\r\n\r\n",
                         page ? "200 OK" : "404 Not Found", page ? page->media_type : "text/plain",
                         page ? page->body.size() : 0, request_.keep_alive() ? "keep-alive" : "close");
    if (page && request_.method() != http::verb::head) reply_ += page->body;
    asio::async_write(socket_, asio::buffer(reply_), [self = shared_from_this()](SocketError error, std::size_t) {
      if (!error && self->request_.keep_alive()) self->read();
    });
  }

  tcp::socket socket_;
  asio::steady_timer delay_;
  PlayedWeb& web_;
  PlayedHost& host_;
  boost::beast::flat_buffer buffer_;
  http::request<http::string_body> request_;
  std::string reply_;
};

class BeastLoopbackServer final : public LoopbackServer {
 public:
  /// Throws if an address cannot be bound.
  explicit BeastLoopbackServer(const Settings& settings) : web_{.latency = settings.latency} {
    std::uint16_t port = settings.port;
    for (std::uint32_t i = 0; i < settings.hosts; ++i) {
      tcp::acceptor& acceptor = web_.hosts.emplace_back(io_).acceptor;
      acceptor = tcp::acceptor(io_, {asio::ip::address_v4(asio::ip::address_v4::loopback().to_uint() + i), port});
      port = acceptor.local_endpoint().port();
    }
  }

  ~BeastLoopbackServer() override {
    io_.stop();
    if (thread_.joinable()) thread_.join();
  }

  [[nodiscard]] std::vector<std::string> origins() const override {
    std::vector<std::string> origins;
    for (const PlayedHost& host : web_.hosts) {
      const tcp::endpoint endpoint = host.acceptor.local_endpoint();
      origins.push_back(fmt::format("http://{}:{}", endpoint.address().to_string(), endpoint.port()));
    }
    return origins;
  }

  void serve(Pages pages) override {
    web_.pages = std::move(pages);
    for (PlayedHost& host : web_.hosts) accept(host);
    thread_ = std::thread([this] { io_.run(); });
  }

 private:
  void accept(PlayedHost& host) {
    host.acceptor.async_accept([this, &host](SocketError error, tcp::socket socket) {
      if (error) {
        host.retry.expires_after(accept_retry);
        host.retry.async_wait([this, &host](SocketError) { accept(host); });
        return;
      }
      std::make_shared<Visit>(std::move(socket), web_, host)->read();
      accept(host);
    });
  }

  asio::io_context io_{1};
  PlayedWeb web_;
  std::thread thread_;
};

}  // namespace

Result<std::unique_ptr<LoopbackServer>> LoopbackServer::bind(const Settings& settings) {
  for (int attempt = 1;; ++attempt) {
    try {
      return std::make_unique<BeastLoopbackServer>(settings);
    } catch (const boost::system::system_error& error) {
      if (settings.port == 0 && attempt < bind_attempts) continue;
      return failure(fmt::format("cannot listen on port {} of loopback: {}", settings.port, error.code().message()));
    }
  }
}

}  // namespace wend::cli
