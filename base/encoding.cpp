#include "base/encoding.hpp"

#include <fmt/core.h>
#include <iconv.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstring>
#include <memory>

#include "base/ascii.hpp"
#include "base/text.hpp"
#include "base/unicode.hpp"

namespace wend {
namespace {

/// Removes the ASCII at the start of the text.
void skip_ascii(std::string_view& text) {
  for (std::array<std::uint64_t, 4> words{}; text.size() >= sizeof words; text.remove_prefix(sizeof words)) {
    std::memcpy(words.data(), text.data(), sizeof words);
    if (((words[0] | words[1] | words[2] | words[3]) & 0x8080808080808080U) != 0) break;
  }
  while (!text.empty() && ascii::is_ascii(text.front())) text.remove_prefix(1);
}

/// The UTF-8 of the bytes from 0x80 up.
const std::array<std::string, 128>& windows_1252() {
  static const auto table = [] {
    std::array<std::string, 128> characters;
    for (std::size_t i = 0; i < characters.size(); ++i) {
      characters[i] = to_utf8(std::string(1, static_cast<char>(0x80 + i)), "windows-1252").value_or("\uFFFD");
    }
    return characters;
  }();
  return table;
}

bool is_encoding_name(std::string_view name) {
  return !name.empty() && std::ranges::all_of(name, [](char c) {
    return ascii::is_alphanumeric(c) || c == '-' || c == '_' || c == '.' || c == ':';
  });
}

}  // namespace

std::size_t valid_utf8_length(std::string_view text) {
  std::string_view rest = text;
  for (skip_ascii(rest); !rest.empty(); skip_ascii(rest)) {
    utf8proc_int32_t character = 0;
    const utf8proc_ssize_t length = utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(rest.data()),
                                                     static_cast<utf8proc_ssize_t>(rest.size()), &character);
    if (length <= 0) break;
    rest.remove_prefix(static_cast<std::size_t>(length));
  }
  return text.size() - rest.size();
}

std::string_view wide_encoding(std::string_view bytes) {
  using std::string_view_literals::operator""sv;
  const auto zeros_are = [bytes](std::string_view pattern) {
    return std::ranges::equal(bytes.substr(0, pattern.size()), pattern,
                              [](char byte, char wanted) { return (byte == 0) == (wanted == '0'); });
  };
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || zeros_are("x000")) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv) || zeros_are("000x")) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE") || zeros_are("x0")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || zeros_are("0x")) return "UTF-16BE";
  return {};
}

std::string_view without_bom(std::string_view text) { return text.substr(text.starts_with("\uFEFF") ? 3 : 0); }

Result<std::string> to_utf8(std::string_view bytes, std::string_view encoding) {
  const auto unknown = [encoding] { return failure(fmt::format("unknown encoding \"{}\"", printable(encoding))); };
  if (!is_encoding_name(encoding)) return unknown();
  iconv_t opened = iconv_open("UTF-8", std::string(encoding).c_str());
  if (reinterpret_cast<std::intptr_t>(opened) == -1) return unknown();
  const std::unique_ptr<void, decltype(&iconv_close)> converter(opened, iconv_close);

  std::string text;
  std::array<char, 16384> block;
  char* in = const_cast<char*>(bytes.data());  // iconv does not write to its input.
  std::size_t in_left = bytes.size();
  while (in_left > 0) {
    char* out = block.data();
    std::size_t out_left = block.size();
    const bool stuck = iconv(opened, &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1) && errno != E2BIG;
    text.append(block.data(), out);
    if (stuck) return failure(error_at(text, text.size(), fmt::format("the text is not valid {}", encoding)));
  }
  return text;
}

std::string mend_utf8(std::string_view bytes) {
  std::string text;
  while (true) {
    const std::size_t valid = valid_utf8_length(bytes);
    text += bytes.substr(0, valid);
    if (valid == bytes.size()) return text;
    text += windows_1252()[static_cast<unsigned char>(bytes[valid]) - 0x80];
    bytes.remove_prefix(valid + 1);
  }
}

Error error_at(std::string_view text, std::size_t offset, std::string message) {
  const std::string_view before = text.substr(0, offset);
  const std::string_view line = before.substr(before.rfind('\n') + 1);
  return {std::move(message), static_cast<std::uint32_t>(std::ranges::count(before, '\n') + 1),
          static_cast<std::uint32_t>(count_characters(line) + 1)};
}

}  // namespace wend
