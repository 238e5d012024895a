#pragma once

#include <string>
#include <string_view>

namespace wend::web {

/// The usual proxy variables. wend reads them itself, since the address guard must know when a proxy is in the way.
struct Proxies {
  std::string http, https;
  std::string exceptions;  ///< As in `no_proxy`: domains, addresses, CIDR blocks or "*", between commas or spaces.

  /// From `http_proxy`, `https_proxy`, `all_proxy` and `no_proxy`, or the same in capitals.
  static Proxies from_environment();

  /// Empty if the URL is to be fetched directly.
  [[nodiscard]] std::string proxy_for(std::string_view url) const;
};

}  // namespace wend::web
