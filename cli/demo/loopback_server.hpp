#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/result.hpp"

namespace wend::cli {

/// An HTTP/1.1 server that plays several hosts: one port of 127.0.0.1, 127.0.0.2 and so on.
///
/// At `log_path` it reports, as JSON, the requests since it started and the most in flight at once, for each host. With
/// "?reset" it then forgets them. Neither that path nor /robots.txt is counted.
class LoopbackServer {
 public:
  static constexpr std::uint32_t max_hosts = 254;
  static constexpr std::string_view log_path = "/requests.json";

  struct Settings {
    std::uint32_t hosts = 1;
    std::uint16_t port = 0;                ///< 0 takes a free one.
    std::chrono::microseconds latency{0};  ///< Before each answer.
  };

  struct Page {
    std::string_view media_type;
    std::string body;
  };
  /// Gets the target of a request, on the server's one thread. A posted form is its query string.
  /// No page is a 404.
  using Pages = std::function<std::optional<Page>(std::string_view target)>;

  static Result<std::unique_ptr<LoopbackServer>> bind(const Settings& settings);
  /// Closes all connections.
  virtual ~LoopbackServer() = default;

  /// "http://127.0.0.1:PORT" and so on.
  [[nodiscard]] virtual std::vector<std::string> origins() const = 0;
  /// Starts to answer, and returns. Call it once.
  virtual void serve(Pages pages) = 0;
};

}  // namespace wend::cli
