#include "cli/serve/configuration.hpp"

#include <filesystem>

#include "base/ascii.hpp"
#include "cli/serve/configuration_keys.hpp"
#include "cli/spelling.hpp"
#include "cli/toml_file.hpp"
#include "server/server.hpp"
#include "web/auth/url_passwords.hpp"

namespace wend::cli {
namespace {

void anchor_paths(Configuration& configuration, const std::filesystem::path& folder) {
  auto& [server, engine, voids, trust, cluster] = configuration;
  std::vector<std::string*> paths = {&server.token_file,  &server.tls_certificate,  &server.tls_key,
                                     &engine.web.ca_file, &engine.web.cache_folder, &cluster.ca,
                                     &cluster.key,        &cluster.certificate};
  for (server::NamedClient& client : server.clients) paths.push_back(&client.token_file);
  for (std::string& source : voids) {
    if (!web::url_of(source)) paths.push_back(&source);
  }
  for (std::string* path : paths) {
    if (!path->empty()) *path = folder / *path;
  }
}

/// Each key of the file, with its table: "web.per_host".
std::vector<std::string> known_keys(const Configuration& configuration) {
  std::vector<std::string> keys;
  for_each_key(configuration, [&]<class Field>(std::string_view key, const Field& field) {
    keys.emplace_back(key);
    if constexpr (protocol::Described<Field>) {
      protocol::for_each_field(field, [&](std::string_view inner, const auto& /*value*/) {
        keys.push_back(fmt::format("{}.{}", key, inner));
      });
    }
  });
  return keys;
}

/// A line that is added at the end of the file falls into its last table, so a key is as often misplaced as misspelled.
std::string advice_on_unknown_key(const std::string& key, const std::vector<std::string>& known) {
  const auto name_of = [](std::string_view dotted) { return dotted.substr(dotted.rfind('.') + 1); };
  if (key.find('[') != std::string::npos) return "";  // Within an item of a list.
  for (const std::string& other : known) {
    if (name_of(other) != name_of(key)) continue;
    const std::size_t dot = other.find('.');
    return dot == std::string::npos ? "; it belongs above the first [table]"
                                    : fmt::format("; it belongs under [{}]", other.substr(0, dot));
  }
  return suggestion_for(ascii::to_lower(key), known);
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
  Result<> taken = read_toml_file(path, [this](const boost::json::value& json) {
    protocol::Fit misfit =
        protocol::read_members(json, protocol::Unknown::refuse, [&](const auto& visit) { for_each_key(*this, visit); });
    if (misfit && misfit->problem == "is unknown") {
      misfit->problem += advice_on_unknown_key(misfit->path, known_keys(*this));
    }
    return misfit;
  });
  if (!taken) return taken;
  if (const Result<> usable = check_engine_ranges(engine); !usable) {
    return failure(fmt::format("{}: {}", path, usable.error().describe()));
  }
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
  const auto hide = [](std::string& secret) { secret = secret.empty() ? "" : "(hidden)"; };
  hide(shown.server.token);
  for (server::NamedClient& client : shown.server.clients) {
    client.budgets = client.budgets.capped_by(engine.budgets);
    hide(client.token);
    for (web::Credential& credential : client.credentials) hide(credential.header.value);
    for (web::Login& login : client.logins) {
      for (std::string* secret : {&login.password, &login.token, &login.client_secret}) hide(*secret);
    }
  }
  std::string json = "{";
  for_each_key(shown, [&](std::string_view key, const auto& field) { protocol::append_member(json, key, field); });
  return web::without_passwords(json) + "}";
}

}  // namespace wend::cli
