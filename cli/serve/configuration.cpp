#include "cli/serve/configuration.hpp"

#include <toml++/toml.h>

#include <filesystem>

#include "base/encoding.hpp"
#include "cli/files.hpp"
#include "cli/quantities.hpp"
#include "protocol/json_mapping.hpp"
#include "server/server.hpp"

namespace wend::cli {
namespace {

/// Calls `visit(key, field)` for each key at the top of the file.
template <class Self, class Visit>
void for_each_key(Self& configuration, const Visit& visit) {
  protocol::for_each_field(configuration.server, visit);
  protocol::for_each_field(configuration.engine, visit);
  visit("void", configuration.voids);
  visit("trust", configuration.trust);
  visit("cluster", configuration.cluster);
}

bool holds_bytes(std::string_view key) { return key.ends_with("_size") || key.ends_with("_memory"); }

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

Result<> take_toml(const std::string& text, Configuration& configuration) {
  if (auto shallow = check_key_depth(text); !shallow) return shallow;
  toml::table table;
  try {
    table = toml::parse(text);
  } catch (const toml::parse_error& error) {
    return failure(Error{std::string(error.description()), error.source().begin.line, error.source().begin.column});
  }
  protocol::Fit misfit = protocol::read_members(json_of_toml(table, ""), protocol::Unknown::refuse,
                                                [&](const auto& visit) { for_each_key(configuration, visit); });
  if (!misfit) return {};
  if (holds_bytes(misfit->path) && misfit->problem.starts_with("must")) {
    misfit->problem = R"(must be a number of bytes, or a size such as "64 MiB")";
  }
  const toml::node* culprit = toml::at_path(table, misfit->path).node();
  if (culprit != nullptr && culprit->is_string() && !holds_bytes(misfit->path) &&
      (misfit->problem.find("number") != std::string::npos || misfit->problem.find("true") != std::string::npos)) {
    misfit->problem += ", without quotes";
  }
  return failure(Error{misfit->describe(), culprit != nullptr ? culprit->source().begin.line : 0});
}

void anchor_paths(Configuration& configuration, const std::filesystem::path& folder) {
  auto& [server, engine, voids, trust, cluster] = configuration;
  std::vector<std::string*> paths = {&server.token_file,  &server.tls_certificate,  &server.tls_key,
                                     &engine.web.ca_file, &engine.web.cache_folder, &cluster.ca,
                                     &cluster.key,        &cluster.certificate};
  for (std::string& source : voids) {
    if (!web::url_of(source)) paths.push_back(&source);
  }
  for (std::string* path : paths) {
    if (!path->empty()) *path = folder / *path;
  }
}

/// Refuses what has the right type, but would let no query run.
Result<> check_engine_ranges(const protocol::EngineSettings& engine) {
  const std::initializer_list<std::pair<std::string_view, bool>> positive = {
      {"max_queries", engine.max_queries > 0},
      {"max_document_size", engine.max_document_size > 0},
      {"budgets.timeout", engine.budgets.timeout > 0},
      {"budgets.max_memory", engine.budgets.max_memory > 0}};
  for (const auto& [key, holds] : positive) {
    if (!holds) return failure(fmt::format("'{}' must be above 0", key));
  }
  for (const web::Mirror& mirror : engine.mirrors) {
    if (mirror.from.empty() || !web::url_of(mirror.to)) {
      return failure("each of 'mirrors' needs a 'from', and a 'to' that is an http or https URL");
    }
  }
  return {};
}

}  // namespace

Result<> Configuration::read(const std::string& path) {
  const Result<std::string> text = read_text_file(path);
  if (!text) return failure(text.error());
  const Result<> taken = take_toml(*text, *this).and_then([this] { return check_engine_ranges(engine); });
  if (!taken) return failure(fmt::format("{}: {}", path, taken.error().describe()));
  anchor_paths(*this, std::filesystem::path(path).parent_path());
  return {};
}

Result<> Configuration::check() const {
  return engine.web.check().and_then([this] { return server::Server::check(server); });
}

void Configuration::declare_file(Options& options) {
  options.custom("--config", "FILE", "Settings in TOML. The other options overrule them, and add to their lists.",
                 [this](const std::string& path) { return read(path); });
}

std::string Configuration::describe() const {
  Configuration shown = *this;
  if (!server.token.empty()) shown.server.token = "(hidden)";
  std::string json = "{";
  for_each_key(shown, [&](std::string_view key, const auto& field) { protocol::append_member(json, key, field); });
  return json + "}";
}

}  // namespace wend::cli
