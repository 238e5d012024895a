#include "cli/toml_file.hpp"

#include <toml++/toml.h>

#include "base/encoding.hpp"
#include "cli/files.hpp"
#include "cli/quantities.hpp"

namespace wend::cli {
namespace {

bool holds_bytes(std::string_view key) {
  return key.ends_with("_size") || key.ends_with("_memory") || key == "memory_limit";
}

bool holds_seconds(std::string_view key) { return key.ends_with("timeout"); }

/// A date or a time becomes null, which no setting takes.
boost::json::value json_of_toml(const toml::node& node, std::string_view key) {
  if (const toml::table* table = node.as_table()) {
    boost::json::object object;
    for (const auto& [name, value] : *table) object[name.str()] = json_of_toml(value, name.str());
    return object;
  }
  if (const toml::array* array = node.as_array()) {
    boost::json::array list;
    for (const toml::node& item : *array) list.push_back(json_of_toml(item, key));
    return list;
  }
  if (const auto* text = node.as_string()) {
    if (const auto bytes = holds_bytes(key) ? parse_size(text->get()) : std::nullopt) return *bytes;
    if (const auto seconds = holds_seconds(key) ? parse_seconds(text->get()) : std::nullopt) return *seconds;
    return boost::json::string(text->get());
  }
  if (const auto* integer = node.as_integer()) return integer->get();
  if (const auto* real = node.as_floating_point()) return real->get();
  if (const auto* flag = node.as_boolean()) return flag->get();
  return nullptr;
}

/// toml++ bounds the nesting of values but not that of dotted keys, which would overflow the stack.
Result<> check_key_depth(std::string_view text) {
  constexpr int max_parts = 100;
  int parts = 1;
  char closer = 0;  // Of the string or comment that is open.
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (c == '\n' || (closer == 0 && c == ',')) {
      parts = 1;
      closer = 0;
    } else if (closer != 0) {
      if (c == closer) closer = 0;
      if (c == '\\' && closer == '"') ++at;
    } else if (c == '"' || c == '\'' || c == '#') {
      closer = c == '#' ? '\n' : c;
    } else if (c == '.' && ++parts > max_parts) {
      return failure(error_at(text, at, fmt::format("a key may have {} parts", max_parts)));
    }
  }
  return {};
}

/// What a value of the wrong type must be, in the terms of the file and not of JSON.
std::string expected_in_toml(const protocol::Misfit& misfit, bool is_string) {
  if (holds_bytes(misfit.path)) return R"(must be a number of bytes, or a size such as "64 MiB")";
  if (holds_seconds(misfit.path)) return R"(must be a number of seconds, or a time such as "5m")";
  const auto names = [&](std::string_view word) { return misfit.problem.find(word) != std::string::npos; };
  return is_string && (names("number") || names("true")) ? misfit.problem + ", without quotes" : misfit.problem;
}

Result<> take_toml(const std::string& text, const std::function<protocol::Fit(const boost::json::value&)>& take) {
  if (auto shallow = check_key_depth(text); !shallow) return shallow;
  toml::table table;
  try {
    table = toml::parse(text);
  } catch (const toml::parse_error& error) {
    return failure(Error{std::string(error.description()), error.source().begin.line, error.source().begin.column});
  }
  protocol::Fit misfit = take(json_of_toml(table, ""));
  if (!misfit) return {};
  const toml::node* culprit = toml::at_path(table, misfit->path).node();
  if (misfit->problem.starts_with("must")) {
    misfit->problem = expected_in_toml(*misfit, culprit != nullptr && culprit->is_string());
  }
  return failure(Error{misfit->describe(), culprit != nullptr ? culprit->source().begin.line : 0});
}

}  // namespace

Result<> read_toml_file(const std::string& path, const std::function<protocol::Fit(const boost::json::value&)>& take) {
  return read_settings_file(path).and_then([&](const std::string& text) {
    return take_toml(text, take).map_error([&](const Error& error) {
      return Error{fmt::format("{}: {}", path, error.describe())};
    });
  });
}

}  // namespace wend::cli
