#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "cli/demo/loopback_server.hpp"
#include "cli/exit_status.hpp"
#include "cli/signals.hpp"
#include "protocol/options.hpp"

/// The little Solid pod of examples/pod, which the program carries with it.
namespace wend::cli::example_pod {

inline constexpr std::string_view title = "The notes in a Solid pod";

std::string query();
/// Has the pod's documents fetched from the demo's server.
web::Mirror mirror(const std::string& origin);
std::optional<LoopbackServer::Page> page(std::string_view target);

/// Runs the query, and prints it with its answer.
ExitStatus show(protocol::QueryRequest request, StopSignal& stop);

}  // namespace wend::cli::example_pod
