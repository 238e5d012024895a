#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace wend::web {

/// The URL to request for an IRI: no fragment, scheme and host in lower case, no default port, no user name, a path of
/// at least "/", and percent-encoded only where the wire needs it. Empty unless it is an http or https IRI with a host.
std::optional<std::string> url_of(std::string_view iri);

/// "https://example.org:8443", "example.org:8443" and "example.org", of a URL that `url_of` gave. The host of an IPv6
/// address has no brackets.
std::string_view origin_of(std::string_view url);
std::string_view authority_of(std::string_view url);
std::string_view host_of(std::string_view url);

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
