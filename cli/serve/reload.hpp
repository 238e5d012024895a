#pragma once

#include <string>
#include <vector>

#include "cli/serve/configuration.hpp"

namespace wend::cli {

/// What a running daemon makes of settings that it has read again. Keys are spelled as in TOML: "web.per_host".
struct Reload {
  Configuration configuration;  ///< The new settings, but the old values of those that need a restart.
  std::vector<std::string> applied, need_restart;
};

Reload plan_reload(const Configuration& running, const Configuration& fresh);

}  // namespace wend::cli
