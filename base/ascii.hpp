#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <string_view>

/// Character classes that do not depend on the locale.
namespace wend::ascii {

inline constexpr std::string_view spaces = " \t\n\r";

/// These two take bytes and code points alike.
constexpr bool is_digit(char32_t c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char32_t c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
constexpr bool is_alphanumeric(char c) { return is_letter(c) || is_digit(c); }
constexpr bool is_space(char c) { return c == ' ' || c == '\t' || c == '\n' || c == '\r'; }
constexpr bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }

/// Letters, digits and some marks, as a table for loops over every byte of a text.
class AlphanumericOr {
 public:
  constexpr explicit AlphanumericOr(std::string_view marks) {
    for (char32_t c = 0; c < 0x80; ++c) members_[c] = is_letter(c) || is_digit(c);
    for (const char c : marks) members_[static_cast<unsigned char>(c)] = true;
  }
  constexpr bool operator()(char c) const { return members_[static_cast<unsigned char>(c)]; }

 private:
  std::array<bool, 256> members_{};
};

constexpr bool equals_in_any_case(std::string_view left, std::string_view right) {
  return std::ranges::equal(left, right, [](char a, char b) { return a == b || (is_letter(a) && (a ^ b) == 0x20); });
}

constexpr std::string_view trim(std::string_view text) {
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

/// Changes A to Z only.
inline std::string to_lower(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

/// Appends the two hexadecimal digits of a byte.
inline void append_hex(std::string& out, char c) {
  constexpr std::string_view digits = "0123456789ABCDEF";
  out += digits[static_cast<unsigned char>(c) / 16];
  out += digits[static_cast<unsigned char>(c) % 16];
}

}  // namespace wend::ascii
