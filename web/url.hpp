#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace wend::web {

/// The URL to request for an IRI: no fragment, scheme and host in lower case, no default port, no user name, a path of
/// at least "/", and percent-encoded only where the wire needs it. Empty unless it is an http or https IRI with a host.
std::optional<std::string> url_of(std::string_view iri);

/// "https://example.org:8443", "example.org:8443" and "example.org", of a URL that `url_of` gave. The host of an IPv6
/// address has no brackets.
std::string_view origin_of(std::string_view url);
std::string_view authority_of(std::string_view url);
std::string_view host_of(std::string_view url);

/// A host name as the DNS spells it. Labels in ASCII stay as they are.
std::optional<std::string> in_punycode(std::string name);

}  // namespace wend::web
