#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "web/url.hpp"

namespace wend::web {

/// Whether the URL's host, with or without its port, fits one of the globs. Every host fits if there is none.
bool host_fits(const std::vector<std::string>& globs, std::string_view url);

struct Mirror {
  std::string from, to;
  bool operator==(const Mirror&) const = default;
};

/// Which hosts a query may contact, and where it really fetches a URL from.
struct Scope {
  std::vector<Mirror> mirrors;          ///< The longest `from` that fits applies.
  std::vector<std::string> only_hosts;  ///< Globs. None allows every host.

  /// The URL really fetched for one that `url_of` gave. Empty if its host is not allowed.
  [[nodiscard]] std::optional<std::string> locate(std::string_view url) const;
  bool operator==(const Scope&) const = default;
};

}  // namespace wend::web
