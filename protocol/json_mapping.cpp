#include "protocol/json_mapping.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <limits>

#include "base/ascii.hpp"
#include "base/base64.hpp"
#include "base/text.hpp"

namespace wend::protocol {
namespace {

/// An unknown name goes into the message that refuses it.
constexpr std::size_t max_quoted_name = 200;

/// The length of the character that the text starts with, or 0 if that is not UTF-8.
std::size_t character_length(std::string_view text) {
  utf8proc_int32_t character = 0;
  const auto length = utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                                       static_cast<utf8proc_ssize_t>(text.size()), &character);
  return length > 0 ? static_cast<std::size_t>(length) : 0;
}

bool stands_for_itself(char c) { return c >= ' ' && c < '\x7f' && c != '"' && c != '\\'; }

template <class T>
Fit read_whole_number(const boost::json::value& json, T& number) {
  boost::json::error_code error;
  const T read = json.to_number<T>(error);
  if (error) return Misfit{"", fmt::format("must be a whole number from 0 to {}", std::numeric_limits<T>::max())};
  number = read;
  return {};
}

}  // namespace

void append_json(std::string& out, std::string_view text) {
  out += '"';
  while (true) {
    const auto plain = static_cast<std::size_t>(std::ranges::find_if_not(text, stands_for_itself) - text.begin());
    out += text.substr(0, plain);
    text.remove_prefix(plain);
    if (text.empty()) break;

    const auto byte = static_cast<unsigned char>(text.front());
    const std::size_t length = character_length(text);
    if (byte >= 0x80) {
      const std::size_t start = out.size();
      out += length == 0 ? "\uFFFD" : text.substr(0, length);
      escape_controls(out, Escape::backslash, start);
    } else if (byte == '"' || byte == '\\') {
      out += {'\\', text.front()};
    } else {
      out += byte == '\n' ? "\\n" : fmt::format("\\u{:04x}", byte);
    }
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  out += '"';
}

void append_json(std::string& out, const LocalFile& file) {
  out += '{';
  append_member(out, "name", file.name);
  append_member(out, "base", file.base);
  append_member(out, "graph", file.graph);
  if (file.keeps_graphs) append_member(out, "keeps_graphs", true);
  append_member(out, "base64", to_base64(file.bytes));
  out += '}';
}

void append_json(std::string& out, const std::pair<std::string, std::string>& pair) {
  append_json(out, std::vector{pair.first, pair.second});
}

Misfit Misfit::within(std::string_view outer) const {
  outer = outer.substr(0, max_quoted_name);
  return {fmt::format("{}{}{}", outer, path.empty() || path.starts_with('[') ? "" : ".", path), problem};
}

std::string Misfit::describe() const { return fmt::format("'{}' {}", path, problem); }

bool spells(const boost::json::value& json, std::string_view name) {
  return json.is_string() && ascii::to_lower(json.get_string()) == name;
}

Fit read_json(const boost::json::value& json, std::string& text, Unknown /*unknown*/) {
  if (!json.is_string()) return Misfit{"", "must be a string"};
  text = json.get_string();
  return {};
}

Fit read_json(const boost::json::value& json, bool& flag, Unknown /*unknown*/) {
  if (!json.is_bool()) return Misfit{"", "must be true or false"};
  flag = json.get_bool();
  return {};
}

Fit read_json(const boost::json::value& json, double& number, Unknown /*unknown*/) {
  const double read = json.is_number() ? json.to_number<double>() : -1;
  if (!std::isfinite(read) || read < 0) return Misfit{"", "must be a number that is not negative"};
  number = read;
  return {};
}

Fit read_json(const boost::json::value& json, std::uint32_t& number, Unknown /*unknown*/) {
  return read_whole_number(json, number);
}

Fit read_json(const boost::json::value& json, std::uint64_t& number, Unknown /*unknown*/) {
  return read_whole_number(json, number);
}

Fit read_json(const boost::json::value& json, LocalFile& file, Unknown unknown) {
  std::string base64;
  Fit misfit = read_members(json, unknown, [&](const auto& visit) {
    visit("name", file.name);
    visit("base", file.base);
    visit("graph", file.graph);
    visit("keeps_graphs", file.keeps_graphs);
    visit("text", file.bytes);
    visit("base64", base64);
  });
  if (misfit) return misfit;
  if (json.get_object().contains("text") == json.get_object().contains("base64")) {
    return Misfit{"", "must have either 'text' or 'base64': the daemon opens no file for a client"};
  }
  std::optional<std::string> bytes = from_base64(base64);
  if (!bytes) return Misfit{"base64", "is not base64"};
  if (!base64.empty()) file.bytes = std::move(*bytes);
  return {};
}

Fit read_json(const boost::json::value& json, std::pair<std::string, std::string>& pair, Unknown unknown) {
  std::vector<std::string> both;
  if (read_json(json, both, unknown) || both.size() != 2) return Misfit{"", "must be a list of two strings"};
  pair = {both[0], both[1]};
  return {};
}

}  // namespace wend::protocol
