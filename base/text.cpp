#include "base/text.hpp"

#include <fmt/core.h>

#include <cstring>

#include "base/ascii.hpp"
#include "base/encoding.hpp"
#include "base/unicode.hpp"

namespace wend {
namespace {

/// The length of the control character that the text starts with, or 0. Those that break a line or turn its
/// direction round count too.
std::size_t control_length(std::string_view text) {
  const auto byte = [text](std::size_t i) { return i < text.size() ? static_cast<unsigned char>(text[i]) : 0xFF; };
  if (byte(0) < ' ' || byte(0) == 0x7F) return 1;
  if (byte(0) == 0xC2 && byte(1) < 0xA0) return 2;
  if (byte(0) == 0xE2 && byte(1) == 0x80 && byte(2) >= 0xA8 && byte(2) <= 0xAE) return 3;
  if (byte(0) == 0xE2 && byte(1) == 0x81 && byte(2) >= 0xA6 && byte(2) <= 0xA9) return 3;
  return 0;
}

/// The offset after the blocks of eight printable ASCII characters that follow `at`. Every answer passes through here.
std::size_t skip_plain_blocks(std::string_view text, std::size_t at) {
  constexpr std::uint64_t ones = 0x0101010101010101;
  for (std::uint64_t block = 0; at + sizeof(block) <= text.size(); at += sizeof(block)) {
    std::memcpy(&block, text.data() + at, sizeof(block));
    // The high bit of a byte gets set if it is above 0x7E or below 0x20.
    if (((block | (block + ones) | (block - ones * ' ')) & (ones << 7U)) != 0) break;
  }
  return at;
}

/// The offset of the next control character other than a tab or a line end, or the size of the text.
std::size_t find_control(std::string_view text, std::size_t at) {
  for (; (at = skip_plain_blocks(text, at)) < text.size(); ++at) {
    const auto byte = static_cast<unsigned char>(text[at]);
    if (byte >= ' ' && byte < 0x7F) continue;
    const std::string_view rest = text.substr(at);
    if (byte == '\t' || byte == '\n' || rest.starts_with("\r\n")) continue;
    if (control_length(rest) > 0 && valid_utf8_length(rest.substr(0, 3)) > 0) break;
  }
  return at;
}

void append_escaped_bytes(std::string& out, std::string_view bytes) {
  for (const char c : bytes) {
    const std::size_t named = std::string_view("\n\r\t").find(c);
    if (named == std::string_view::npos) {
      ascii::append_hex(out += "\\x", c);
    } else {
      out += {'\\', "nrt"[named]};
    }
  }
}

}  // namespace

Result<std::string> decode_text(std::string_view bytes) {
  if (const std::string_view encoding = wide_encoding(bytes); !encoding.empty()) {
    return to_utf8(bytes, encoding).map([](const std::string& text) { return std::string(without_bom(text)); });
  }
  bytes = without_bom(bytes);
  const std::size_t valid = valid_utf8_length(bytes);
  if (valid == bytes.size()) return std::string(bytes);
  return failure(error_at(bytes, valid,
                          fmt::format("byte 0x{:02X} is not valid UTF-8", static_cast<unsigned char>(bytes[valid]))));
}

std::string printable(std::string_view text) {
  std::string safe;
  while (!text.empty()) {
    std::string_view valid = text.substr(0, valid_utf8_length(text));
    const std::string_view invalid = text.substr(valid.size(), 1);
    text.remove_prefix(valid.size() + invalid.size());
    while (!valid.empty()) {
      const std::size_t control = control_length(valid);
      if (control == 0) safe += valid.front();
      append_escaped_bytes(safe, valid.substr(0, control));
      valid.remove_prefix(control == 0 ? 1 : control);
    }
    append_escaped_bytes(safe, invalid);
  }
  return safe;
}

void escape_controls(std::string& text, Escape escape, std::size_t start) {
  const std::size_t first = find_control(text, start);
  if (first == text.size()) return;
  const std::string rest = text.substr(first);
  text.resize(first);
  for (std::size_t at = 0; at < rest.size();) {
    const auto number = static_cast<std::uint32_t>(next_character(rest, at));
    text += escape == Escape::xml ? fmt::format("&#x{:X};", number) : fmt::format("\\u{:04X}", number);
    const std::size_t next = find_control(rest, at);
    text.append(rest, at, next - at);
    at = next;
  }
}

}  // namespace wend
