#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace wend::testing {

struct HttpRequest {
  std::string method;
  std::string target;                          ///< As it was sent, with its query string.
  std::map<std::string, std::string> headers;  ///< Names are in lower case.
  std::string body;
  std::chrono::steady_clock::time_point arrived;

  /// The target without its query string.
  [[nodiscard]] std::string path() const;
  /// Empty if it was not sent.
  [[nodiscard]] std::string header(const std::string& lower_case_name) const;
  /// A decoded field of the query string or of a posted form; empty if there is none.
  [[nodiscard]] std::string parameter(std::string_view name) const;
};

struct HttpReply {
  int status = 200;
  std::string content_type = "text/turtle";  ///< Empty for no such header.
  std::string body;
  std::vector<std::pair<std::string, std::string>> headers;
  std::chrono::milliseconds delay{0};    ///< Before the first byte. It ends early if the client leaves.
  std::optional<std::size_t> cut_after;  ///< Announce the whole body, send so many bytes of it, and close.
  std::chrono::milliseconds linger{0};   ///< How long a cut body stalls before the close.
  bool drop = false;                     ///< Close the connection without a word.

  static HttpReply turtle(std::string body) { return {.body = std::move(body)}; }
  static HttpReply error(int status) { return {.status = status, .content_type = "text/plain"}; }
  static HttpReply redirect(int status, std::string location) {
    return {.status = status, .content_type = "", .headers = {{"Location", std::move(location)}}};
  }
};

/// An HTTP/1.1 server on a free port of loopback, with keep-alive and a thread for each connection. Every method may be
/// called at any time from any thread. Handlers run side by side.
class HttpServer {
 public:
  using Handler = std::function<HttpReply(const HttpRequest&)>;

  /// `fallback` answers the targets that have no route; without it they get 404. Any address in 127/8 may be given, to
  /// play another host.
  explicit HttpServer(Handler fallback = {}, std::string address = "127.0.0.1");
  ~HttpServer();
  HttpServer(const HttpServer&) = delete;
  HttpServer& operator=(const HttpServer&) = delete;

  /// Answers a whole target or, failing that, a path. Replaces an earlier route.
  void route(std::string target, HttpReply reply);
  void route(std::string target, Handler handler);

  [[nodiscard]] std::uint16_t port() const;
  /// "http://127.0.0.1:PORT" followed by `target`.
  [[nodiscard]] std::string url(std::string_view target = "") const;

  /// Every request so far, in order of arrival.
  [[nodiscard]] std::vector<HttpRequest> requests() const;
  /// Their targets, leaving out /robots.txt.
  [[nodiscard]] std::vector<std::string> targets() const;
  [[nodiscard]] std::size_t count(std::string_view target) const;
  /// Requests that have arrived and whose reply has not begun: now, and the most at any moment.
  [[nodiscard]] std::size_t in_flight() const;
  [[nodiscard]] std::size_t peak_in_flight() const;
  [[nodiscard]] std::size_t connections() const;
  /// Forgets the requests and the peak.
  void clear_log();

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace wend::testing
