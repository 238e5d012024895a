#include "web/sniff.hpp"

#include <algorithm>

#include "base/ascii.hpp"
#include "web/fields.hpp"

namespace wend::web {
namespace {

bool starts_with_any(std::string_view text, std::initializer_list<std::string_view> starts) {
  return std::ranges::any_of(starts, [&](std::string_view start) { return text.starts_with(start); });
}

bool may_open_rdf(std::string_view bytes) {
  using namespace std::string_view_literals;
  const std::string text = ascii::to_lower(ascii::trim(bytes).substr(0, std::string_view("prefix").size()));
  return text.empty() || starts_with_any(text, {"<", "@", "#", "{", "[", "_:", "prefix", "base"}) ||
         starts_with_any(bytes, {"\xEF\xBB\xBF", "\xFF\xFE", "\xFE\xFF", "\0\0\xFE\xFF"sv}) ||  // Byte order marks.
         starts_with_any(bytes, {"\x1F\x8B", "\x28\xB5\x2F\xFD", "BZh", "\xFD\x37zXZ"}) ||      // Compressed files.
         starts_with_any(bytes, {"\x78\x01", "\x78\x5E", "\x78\x9C", "\x78\xDA"});
}

/// Text in UTF-16 or UTF-32 has zero bytes, but never four in a row.
bool looks_binary(std::string_view bytes) {
  const auto is_control = [](char c) { return c > 0 && c < ' ' && !ascii::is_space(c); };
  const std::string_view start = bytes.substr(0, 16);
  return std::ranges::any_of(start, is_control) ||
         start.find(std::string_view("\0\0\0\0", 4)) != std::string_view::npos;
}

}  // namespace

bool is_plainly_not_rdf(std::string_view content_type, std::string_view first_bytes) {
  if (may_open_rdf(first_bytes)) return false;
  return looks_binary(first_bytes) || starts_with_any(first_bytes, {"%PDF-", "%!PS", "GIF8", "RIFF", "\xFF\xD8\xFF"}) ||
         starts_with_any(media_type_of(content_type), {"image/", "audio/", "video/", "font/", "application/pdf",
                                                       "application/zip", "text/css", "text/csv", "text/javascript"});
}

}  // namespace wend::web
