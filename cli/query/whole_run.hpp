#pragma once

#include <functional>
#include <span>

#include "actors/engine.hpp"
#include "cli/exit_status.hpp"
#include "cli/signals.hpp"

namespace wend::cli {

ExitStatus status_of(protocol::Ending ending);

/// The first and the last event of a query.
struct WholeRun {
  protocol::Started started;
  protocol::Finished finished;

  [[nodiscard]] ExitStatus status() const { return status_of(finished.ending); }
};

/// The terms last only for the call.
using RowReader = std::function<void(std::span<const rdf::TermView> row)>;

/// Runs a query for a command's own use. Its warnings and its progress go to standard error.
WholeRun run_to_end(actors::Engine& engine, protocol::QueryRequest request, StopSignal& stop, const RowReader& read);

}  // namespace wend::cli
