#include "cli/serve/reload.hpp"

#include <map>

#include "cli/serve/configuration_keys.hpp"

namespace wend::cli {
namespace {

using SettingValues = std::map<std::string, std::string>;

template <class Field>
void add_setting(SettingValues& values, const std::string& key, const Field& field) {
  if constexpr (protocol::Described<Field>) {
    protocol::for_each_field(field, [&](std::string_view name, const auto& inner) {
      add_setting(values, key + "." + std::string(name), inner);
    });
  } else {
    protocol::append_json(values[key], field);
  }
}

SettingValues values_by_key(const Configuration& configuration) {
  SettingValues values;
  for_each_key(configuration,
               [&](std::string_view key, const auto& field) { add_setting(values, std::string(key), field); });
  return values;
}

std::vector<std::string> differing_keys(const Configuration& one, const Configuration& other) {
  const SettingValues others = values_by_key(other);
  std::vector<std::string> keys;
  for (const auto& [key, value] : values_by_key(one)) {
    if (others.at(key) != value) keys.push_back(key);
  }
  return keys;
}

}  // namespace

Reload plan_reload(const Configuration& running, const Configuration& fresh) {
  Configuration next = fresh;
  next.server.listen = running.server.listen;
  next.server.http = running.server.http;
  if (next.server.tls_certificate.empty() != running.server.tls_certificate.empty()) {
    next.server.tls_certificate = running.server.tls_certificate;
    next.server.tls_key = running.server.tls_key;
  }
  next.engine.web = running.engine.web;
  next.engine.memory_limit = running.engine.memory_limit;
  next.cluster = running.cluster;
  return {.configuration = next, .applied = differing_keys(running, next), .need_restart = differing_keys(next, fresh)};
}

}  // namespace wend::cli
