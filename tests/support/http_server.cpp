#include "tests/support/http_server.hpp"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <condition_variable>
#include <mutex>
#include <set>
#include <thread>

#include "tests/support/sockets.hpp"

namespace wend::testing {
namespace {

std::string form_decoded(std::string_view text) {
  std::string decoded;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '%' && i + 2 < text.size()) {
      decoded += static_cast<char>(std::stoi(std::string(text.substr(i + 1, 2)), nullptr, 16));
      i += 2;
    } else {
      decoded += text[i] == '+' ? ' ' : text[i];
    }
  }
  return decoded;
}

/// Removes and returns what comes before the first `separator`, or everything.
std::string_view take_until(std::string_view& text, std::string_view separator) {
  const std::size_t end = text.find(separator);
  const std::string_view taken = text.substr(0, end);
  text.remove_prefix(end == std::string_view::npos ? text.size() : end + separator.size());
  return taken;
}

HttpRequest parse_request_head(std::string_view head) {
  HttpRequest request{.arrived = std::chrono::steady_clock::now()};
  std::string_view line = take_until(head, "\r\n");
  request.method = take_until(line, " ");
  request.target = take_until(line, " ");
  while (!head.empty()) {
    line = take_until(head, "\r\n");
    std::string name(take_until(line, ":"));
    for (char& letter : name) letter = static_cast<char>(std::tolower(letter));
    std::string& value = request.headers[name];
    if (!value.empty()) value += ", ";
    value += line.substr(std::min(line.find_first_not_of(' '), line.size()));
  }
  return request;
}

bool receive_more(int socket, std::string& buffer) {
  std::array<char, 16384> chunk;
  const ssize_t size = recv(socket, chunk.data(), chunk.size(), 0);
  if (size > 0) buffer.append(chunk.data(), static_cast<std::size_t>(size));
  return size > 0;
}

std::optional<HttpRequest> receive_request(int socket, std::string& buffer) {
  constexpr std::string_view blank_line = "\r\n\r\n";
  while (buffer.find(blank_line) == std::string::npos) {
    if (!receive_more(socket, buffer)) return std::nullopt;
  }
  const std::size_t head_size = buffer.find(blank_line);
  HttpRequest request = parse_request_head(std::string_view(buffer).substr(0, head_size));
  buffer.erase(0, head_size + blank_line.size());

  if (request.header("expect") == "100-continue") send_all(socket, "HTTP/1.1 100 Continue\r\n\r\n");
  const std::size_t body_size = std::stoul("0" + request.header("content-length"));
  while (buffer.size() < body_size) {
    if (!receive_more(socket, buffer)) return std::nullopt;
  }
  request.body = buffer.substr(0, body_size);
  buffer.erase(0, body_size);
  return request;
}

std::string reply_bytes(const HttpRequest& request, const HttpReply& reply) {
  std::string bytes = "HTTP/1.1 " + std::to_string(reply.status) + " Scripted\r\n";
  if (!reply.content_type.empty()) bytes += "Content-Type: " + reply.content_type + "\r\n";
  for (const auto& [name, value] : reply.headers) bytes.append(name).append(": ").append(value).append("\r\n");
  if (reply.status == 204 || reply.status == 304) return bytes + "\r\n";
  bytes += "Content-Length: " + std::to_string(reply.body.size()) + "\r\n\r\n";
  if (request.method != "HEAD") bytes.append(reply.body, 0, reply.cut_after.value_or(std::string::npos));
  return bytes;
}

/// Waits, and says whether the connection is still open afterwards.
bool stays_open_for(int socket, std::chrono::milliseconds time) {
  pollfd watched{.fd = socket, .events = POLLRDHUP};
  return time.count() == 0 || poll(&watched, 1, static_cast<int>(time.count())) <= 0;
}

}  // namespace

std::string HttpRequest::path() const { return target.substr(0, target.find('?')); }

std::string HttpRequest::header(const std::string& lower_case_name) const {
  const auto found = headers.find(lower_case_name);
  return found == headers.end() ? "" : found->second;
}

std::string HttpRequest::parameter(std::string_view name) const {
  std::string_view query = target;
  take_until(query, "?");
  for (std::string_view fields : {query, std::string_view(body)}) {
    while (!fields.empty()) {
      std::string_view field = take_until(fields, "&");
      if (take_until(field, "=") == name) return form_decoded(field);
    }
  }
  return "";
}

class HttpServer::State {
 public:
  State(Handler fallback, std::string host)
      : address(std::move(host)),
        listener(bind_free_port(address)),
        fallback_(fallback ? std::move(fallback) : [](const HttpRequest&) { return HttpReply::error(404); }) {
    listen(listener.socket, SOMAXCONN);
    acceptor_ = std::thread([this] { accept_connections(); });
  }

  ~State() {
    shutdown(listener.socket, SHUT_RDWR);
    acceptor_.join();
    close(listener.socket);
    std::unique_lock lock(mutex);
    for (const int socket : open_) shutdown(socket, SHUT_RDWR);
    closed_.wait(lock, [this] { return open_.empty(); });
  }

  const std::string address;
  const BoundSocket listener;
  std::mutex mutex;
  std::map<std::string, Handler> routes;
  std::vector<HttpRequest> log;
  std::size_t in_flight = 0, peak = 0, connections = 0;

 private:
  void accept_connections() {
    for (;;) {
      const int socket = accept4(listener.socket, nullptr, nullptr, SOCK_CLOEXEC);
      if (socket < 0 && errno == EINVAL) return;
      if (socket < 0) continue;
      const int on = 1;
      setsockopt(socket, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
      const std::lock_guard lock(mutex);
      ++connections;
      open_.insert(socket);
      std::thread([this, socket] { serve(socket); }).detach();
    }
  }

  void serve(int socket) {
    std::string buffer;
    while (const auto request = receive_request(socket, buffer)) {
      if (!answer(socket, *request)) break;
    }
    const std::lock_guard lock(mutex);
    open_.erase(socket);
    close(socket);
    closed_.notify_all();
  }

  /// Says whether the connection may be used again.
  bool answer(int socket, const HttpRequest& request) {
    const HttpReply reply = admit(request)(request);
    const bool open = stays_open_for(socket, reply.delay);
    {
      // Before the reply leaves, or the client's next request could be counted beside this one.
      const std::lock_guard lock(mutex);
      --in_flight;
    }
    if (!open || reply.drop || !send_all(socket, reply_bytes(request, reply))) return false;
    if (reply.cut_after) stays_open_for(socket, reply.linger);
    return !reply.cut_after && request.header("connection") != "close";
  }

  Handler admit(const HttpRequest& request) {
    const std::lock_guard lock(mutex);
    log.push_back(request);
    peak = std::max(peak, ++in_flight);
    auto found = routes.find(request.target);
    if (found == routes.end()) found = routes.find(request.path());
    return found == routes.end() ? fallback_ : found->second;
  }

  Handler fallback_;
  std::set<int> open_;
  std::condition_variable closed_;
  std::thread acceptor_;
};

namespace {

/// A copy of a handler would lose what a mutable lambda counts.
HttpServer::Handler shared_handler(HttpServer::Handler handler) {
  if (!handler) return {};
  return [shared = std::make_shared<HttpServer::Handler>(std::move(handler))](const HttpRequest& request) {
    return (*shared)(request);
  };
}

}  // namespace

HttpServer::HttpServer(Handler fallback, std::string address)
    : state_(std::make_unique<State>(shared_handler(std::move(fallback)), std::move(address))) {}

HttpServer::~HttpServer() = default;

void HttpServer::route(std::string target, HttpReply reply) {
  route(std::move(target), Handler([reply = std::move(reply)](const HttpRequest&) { return reply; }));
}

void HttpServer::route(std::string target, Handler handler) {
  const std::lock_guard lock(state_->mutex);
  state_->routes[std::move(target)] = shared_handler(std::move(handler));
}

std::uint16_t HttpServer::port() const { return state_->listener.port; }

std::string HttpServer::url(std::string_view target) const {
  return "http://" + state_->address + ":" + std::to_string(port()) + std::string(target);
}

std::vector<HttpRequest> HttpServer::requests() const {
  const std::lock_guard lock(state_->mutex);
  return state_->log;
}

std::vector<std::string> HttpServer::targets() const {
  const std::lock_guard lock(state_->mutex);
  std::vector<std::string> targets;
  for (const HttpRequest& request : state_->log) {
    if (request.target != "/robots.txt") targets.push_back(request.target);
  }
  return targets;
}

std::size_t HttpServer::count(std::string_view target) const {
  const std::lock_guard lock(state_->mutex);
  return static_cast<std::size_t>(std::ranges::count(state_->log, target, &HttpRequest::target));
}

std::size_t HttpServer::in_flight() const {
  const std::lock_guard lock(state_->mutex);
  return state_->in_flight;
}

std::size_t HttpServer::peak_in_flight() const {
  const std::lock_guard lock(state_->mutex);
  return state_->peak;
}

std::size_t HttpServer::connections() const {
  const std::lock_guard lock(state_->mutex);
  return state_->connections;
}

void HttpServer::clear_log() {
  const std::lock_guard lock(state_->mutex);
  state_->log.clear();
  state_->peak = state_->in_flight;
}

}  // namespace wend::testing
