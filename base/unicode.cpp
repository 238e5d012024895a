#include "base/unicode.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>

#include "base/ascii.hpp"

namespace wend {
namespace {

bool starts_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80U; }

}  // namespace

char32_t next_character(std::string_view text, std::size_t& at) {
  const auto* bytes = reinterpret_cast<const utf8proc_uint8_t*>(text.data()) + at;
  if (*bytes < 0x80) return static_cast<char32_t>(text[at++]);
  utf8proc_int32_t character = 0;
  const utf8proc_ssize_t length = utf8proc_iterate(bytes, static_cast<utf8proc_ssize_t>(text.size() - at), &character);
  at += length > 0 ? static_cast<std::size_t>(length) : 1;
  return length > 0 ? static_cast<char32_t>(character) : not_a_character;
}

void append_character(std::string& out, char32_t character) {
  std::array<utf8proc_uint8_t, 4> bytes{};
  const utf8proc_ssize_t length = utf8proc_encode_char(static_cast<utf8proc_int32_t>(character), bytes.data());
  out.append(reinterpret_cast<const char*>(bytes.data()), static_cast<std::size_t>(length));
}

bool is_scalar_value(char32_t character) { return character < 0xD800 || (character > 0xDFFF && character <= 0x10FFFF); }

std::size_t count_characters(std::string_view text) {
  return static_cast<std::size_t>(std::ranges::count_if(text, starts_character));
}

std::string_view skip_characters(std::string_view text, std::size_t count) {
  std::size_t at = 0;
  for (; at < text.size(); ++at) {
    if (starts_character(text[at]) && count-- == 0) break;
  }
  return text.substr(at);
}

std::size_t display_width(std::string_view text) {
  std::size_t width = 0;
  for (std::size_t at = 0; at < text.size();) {
    const char32_t character = next_character(text, at);
    const bool is_plain = character < 0x80 || character == not_a_character;
    width += is_plain ? 1 : static_cast<std::size_t>(utf8proc_charwidth(static_cast<utf8proc_int32_t>(character)));
  }
  return width;
}

bool is_pn_chars_base(char32_t c) {
  if (c < 0x80) return ascii::is_letter(c);
  return (c >= 0xC0 && c <= 0x2FF && c != 0xD7 && c != 0xF7) || (c >= 0x370 && c <= 0x1FFF && c != 0x37E) ||
         c == 0x200C || c == 0x200D || (c >= 0x2070 && c <= 0x218F) || (c >= 0x2C00 && c <= 0x2FEF) ||
         (c >= 0x3001 && c <= 0xD7FF) || (c >= 0xF900 && c <= 0xFDCF) || (c >= 0xFDF0 && c <= 0xFFFD) ||
         (c >= 0x10000 && c <= 0xEFFFF);
}

bool is_combining(char32_t c) { return c == 0xB7 || (c >= 0x300 && c <= 0x36F) || c == 0x203F || c == 0x2040; }

bool starts_xml_name(char32_t c) { return is_pn_chars_base(c) || c == '_'; }

bool continues_xml_name(char32_t c) {
  return starts_xml_name(c) || ascii::is_digit(c) || is_combining(c) || c == '-' || c == '.';
}

bool is_language_tag(std::string_view tag) {
  bool first_part = true;
  char previous = '-';
  for (const char c : tag) {
    if (c == '-' ? previous == '-' : !(first_part ? ascii::is_letter(c) : ascii::is_alphanumeric(c))) return false;
    first_part = first_part && c != '-';
    previous = c;
  }
  return previous != '-';
}

}  // namespace wend
