#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "base/result.hpp"
#include "cli/options.hpp"
#include "protocol/cluster_settings.hpp"
#include "protocol/engine_settings.hpp"
#include "server/settings.hpp"

namespace wend::cli {

/// All that a TOML file can say to a daemon or a worker, with the daemon's defaults.
struct Configuration {
  server::Settings server;
  protocol::EngineSettings engine{.web = {.guard_addresses = true, .memory_cache_size = std::uint64_t{256} << 20U},
                                  .budgets = {.max_memory = std::uint64_t{1} << 30U}};
  std::vector<std::string> voids;  ///< Files and IRIs.
  planner::Trust trust;
  protocol::ClusterSettings cluster;

  /// Takes what the file names, and leaves the rest. Its relative paths start from its own folder.
  Result<> read(const std::string& path);
  /// Names the first setting with which a daemon could not start.
  [[nodiscard]] Result<> check() const;
  /// Adds `--config`. Options are applied in the order of their declaration, so later ones overrule the file.
  void declare_file(Options& options);
  /// One JSON object with the file's keys. It hides tokens, passwords and other secrets.
  [[nodiscard]] std::string describe() const;
};

}  // namespace wend::cli
