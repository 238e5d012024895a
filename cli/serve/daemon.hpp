#pragma once

#include <functional>

#include "cli/exit_status.hpp"
#include "cli/serve/configuration.hpp"
#include "server/server.hpp"

namespace wend::cli {

/// Either may be empty.
struct DaemonHooks {
  std::function<void(const server::Server&)> ready;  ///< Called once the listeners take connections.
  std::function<Result<Configuration>()> reread;     ///< Gives the settings as they are now, on SIGHUP.
};

/// Runs an engine behind its listeners until SIGTERM or SIGINT.
ExitStatus run_daemon(Configuration configuration, const DaemonHooks& hooks);

}  // namespace wend::cli
