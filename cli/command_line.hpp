#pragma once

#include "cli/exit_status.hpp"

namespace wend::cli {

/// Parses the arguments of `main`, and runs the command that they name.
ExitStatus run_command_line(int argc, const char* const* argv);

}  // namespace wend::cli
