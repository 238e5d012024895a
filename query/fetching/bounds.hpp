#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "web/exchange.hpp"
#include "web/url.hpp"

namespace wend::query {

/// A chain of redirects and alternates may be this long.
inline constexpr std::uint8_t max_hops = 20;

/// What a query may fetch: its own policy, within the engine's list of hosts.
class Bounds {
 public:
  Bounds(web::Policy policy, std::vector<std::string> engine_hosts)
      : policy_(std::move(policy)), engine_hosts_(std::move(engine_hosts)) {}

  /// The URL really fetched for one that `web::url_of` gave. Empty if its host is not allowed.
  [[nodiscard]] std::optional<std::string> locate(std::string_view url) const {
    auto located = policy_.scope.locate(url);
    if (located && !web::host_fits(engine_hosts_, *located)) located.reset();
    return located;
  }
  [[nodiscard]] const web::Policy& policy() const { return policy_; }

 private:
  web::Policy policy_;
  std::vector<std::string> engine_hosts_;
};

}  // namespace wend::query
