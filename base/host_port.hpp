#pragma once

#include <charconv>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace wend {

struct HostPort {
  std::string host;  ///< That of an IPv6 address has no brackets.
  std::uint16_t port = 0;

  /// Reads HOST:PORT or [IPV6]:PORT.
  static std::optional<HostPort> parse(std::string_view address) {
    const std::size_t colon = address.rfind(':');
    if (colon == std::string_view::npos || colon == 0 || address.find_first_of("/@?#") != std::string_view::npos) {
      return std::nullopt;
    }
    std::uint16_t port = 0;
    const std::string_view digits = address.substr(colon + 1);
    const auto read = std::from_chars(digits.begin(), digits.end(), port);
    if (read.ec != std::errc() || read.ptr != digits.end()) return std::nullopt;
    std::string_view host = address.substr(0, colon);
    if (host.starts_with('[') && host.ends_with(']')) host = host.substr(1, host.size() - 2);
    return HostPort{std::string(host), port};
  }
};

}  // namespace wend
