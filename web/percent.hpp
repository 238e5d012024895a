#pragma once

#include <charconv>
#include <optional>
#include <string>
#include <string_view>

#include "base/ascii.hpp"

/// Percent-encoding (RFC 3986 section 2).
namespace wend::web {

constexpr bool is_unreserved(char c) {
  return ascii::is_alphanumeric(c) || c == '-' || c == '.' || c == '_' || c == '~';
}

/// Whether a byte may stand as it is in the path or query of a request.
inline constexpr ascii::AlphanumericOr fits_in_url{"-._~/%?=&:@!$'()*+,;[]"};

inline void append_escape(std::string& out, char c) {
  out += '%';
  ascii::append_hex(out, c);
}

/// The byte that an escape at the start of the text stands for.
inline std::optional<char> leading_escape(std::string_view text) {
  unsigned char byte = 0;
  if (text.size() < 3 || text[0] != '%') return std::nullopt;
  if (std::from_chars(text.data() + 1, text.data() + 3, byte, 16).ptr != text.data() + 3) return std::nullopt;
  return static_cast<char>(byte);
}

/// A "%" that starts no escape stays.
inline std::string percent_decoded(std::string_view text) {
  std::string bytes(text.substr(0, text.find('%')));
  for (std::size_t i = bytes.size(); i < text.size(); ++i) {
    const auto escaped = leading_escape(text.substr(i));
    bytes += escaped.value_or(text[i]);
    if (escaped) i += 2;
  }
  return bytes;
}

}  // namespace wend::web
