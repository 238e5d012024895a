#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "base/result.hpp"
#include "web/exchange.hpp"

namespace wend::web {

inline bool is_redirect(const Response& response) {
  return response.outcome == Outcome::answered && response.status / 100 == 3 && !response.location.empty();
}

/// The way of one request through its redirects. Documents, JSON-LD contexts, endpoints, logins and robots.txt all
/// follow theirs with this, and differ only in the limit. It is a value, so that a look-up carries it from hop to hop.
class RedirectChain {
 public:
  explicit RedirectChain(std::uint8_t limit) : limit_(limit) {}

  /// Takes one hop from the URL `from` to `location`, which may be relative. Gives the URL to request next, or why the
  /// chain ends here.
  Result<std::string> follow(std::string_view from, std::string_view location);
  /// As `follow`, but the chain ends where it would go from https to http. For the steps of a login.
  Result<std::string> follow_keeping_tls(std::string_view from, std::string_view location);
  [[nodiscard]] bool has_moved() const { return hops_ > 0; }
  [[nodiscard]] std::uint8_t hops() const { return hops_; }
  [[nodiscard]] bool is_spent() const { return hops_ == limit_; }

 private:
  std::uint8_t limit_;
  std::uint8_t hops_ = 0;
};

}  // namespace wend::web
