#pragma once

#include <functional>

#include "cli/exit_status.hpp"
#include "cli/serve/configuration.hpp"
#include "server/server.hpp"

namespace wend::cli {

/// Runs an engine behind its listeners until SIGTERM or SIGINT. `ready` is called once they take connections.
ExitStatus run_daemon(const Configuration& configuration, const std::function<void(const server::Server&)>& ready = {});

}  // namespace wend::cli
