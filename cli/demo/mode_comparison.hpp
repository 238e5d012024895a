#pragma once

#include "cli/demo/university_web.hpp"
#include "cli/exit_status.hpp"
#include "cli/signals.hpp"
#include "protocol/options.hpp"

namespace wend::cli {

/// Runs the first query of `web` in the three modes, and prints what each cost and found. `request` has the options.
ExitStatus compare_modes(const UniversityWeb& web, protocol::QueryRequest request, StopSignal& stop);

}  // namespace wend::cli
