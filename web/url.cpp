#include "web/url.hpp"

#include <idn2.h>

#include <algorithm>
#include <cstdint>
#include <functional>

#include "base/ascii.hpp"
#include "rdf/iri.hpp"
#include "web/percent.hpp"

namespace wend::web {
namespace {

std::size_t authority_position(std::string_view url) {
  return url.starts_with("http://") ? 7 : url.starts_with("https://") ? 8 : url.find("://") + 3;
}

/// Where the ":port" of an authority starts; its size if it has none.
std::size_t port_position(std::string_view authority) {
  const std::size_t colon = authority.rfind(':');
  return colon == std::string_view::npos || authority.ends_with(']') ? authority.size() : colon;
}

/// The host as the DNS and the Host header spell it.
std::optional<std::string> ascii_host(std::string_view written) {
  if (written.size() > 2 && written.front() == '[' && written.back() == ']') {
    const std::string address = ascii::to_lower(written.substr(1, written.size() - 2));
    if (address.find_first_not_of("0123456789abcdef:.") != std::string::npos) return std::nullopt;
    return "[" + address + "]";
  }
  const auto name = in_punycode(percent_decoded(written));
  if (!name || name->empty() || !std::ranges::all_of(*name, is_unreserved)) return std::nullopt;
  return ascii::to_lower(*name);
}

/// False if it is no port.
bool append_port(std::string& url, std::string_view digits, std::uint16_t default_port) {
  if (digits.empty()) return true;
  std::uint16_t port = 0;
  if (std::from_chars(digits.begin(), digits.end(), port).ptr != digits.end() || port == 0) return false;
  if (port != default_port) url.append(":").append(std::to_string(port));
  return true;
}

}  // namespace

std::optional<std::string> in_punycode(std::string name) {
  if (std::ranges::all_of(name, ascii::is_ascii)) return name;
  char* encoded = nullptr;
  if (name.find('\0') != std::string::npos ||
      idn2_to_ascii_8z(name.c_str(), &encoded, IDN2_NFC_INPUT | IDN2_NONTRANSITIONAL) != IDN2_OK) {
    return std::nullopt;
  }
  name = encoded;
  idn2_free(encoded);
  return name;
}

std::optional<std::string> url_of(std::string_view iri) {
  const bool secure = ascii::equals_in_any_case(iri.substr(0, 8), "https://");
  if (!secure && !ascii::equals_in_any_case(iri.substr(0, 7), "http://")) return std::nullopt;
  std::string url;
  url.reserve(iri.size() + 1);
  url = secure ? "https://" : "http://";
  std::string_view rest = rdf::without_fragment(iri).substr(url.size());

  std::string_view authority = rest.substr(0, std::min(rest.find('/'), rest.find('?')));
  rest.remove_prefix(authority.size());
  if (const std::size_t at = authority.rfind('@'); at != std::string_view::npos) authority.remove_prefix(at + 1);
  const std::size_t colon = port_position(authority);
  const auto host = ascii_host(authority.substr(0, colon));
  if (!host) return std::nullopt;
  url += *host;
  if (!append_port(url, authority.substr(std::min(colon + 1, authority.size())), secure ? 443 : 80))
    return std::nullopt;

  const std::size_t path = url.size();
  if (!rest.starts_with('/')) url += '/';
  while (!rest.empty()) {
    const std::string_view plain(rest.begin(), std::ranges::find_if_not(rest, std::cref(fits_in_url)));
    url += plain;
    rest.remove_prefix(plain.size());
    if (rest.empty()) break;
    append_escape(url, rest.front());
    rest.remove_prefix(1);
  }
  if (url.find("/.", path) != std::string::npos) return rdf::resolve(url.substr(0, path + 1), "." + url.substr(path));
  return url;
}

std::string_view origin_of(std::string_view url) { return url.substr(0, url.find('/', authority_position(url))); }

std::string_view authority_of(std::string_view url) { return origin_of(url).substr(authority_position(url)); }

std::string_view host_of(std::string_view url) {
  const std::string_view authority = authority_of(url);
  const std::string_view host = authority.substr(0, port_position(authority));
  return host.starts_with('[') ? host.substr(1, host.size() - 2) : host;
}

}  // namespace wend::web
