#include "cli/query/whole_run.hpp"

#include "cli/query/event_stream.hpp"
#include "cli/query/messages.hpp"

namespace wend::cli {

ExitStatus status_of(protocol::Ending ending) {
  using protocol::Ending;
  switch (ending) {
    case Ending::answered:
      return ExitStatus::success;
    case Ending::cut_short:
    case Ending::cancelled:
      return ExitStatus::cut_short;
    case Ending::bad_query:
      return ExitStatus::bad_usage;
    case Ending::failed:
    case Ending::busy:
      break;
  }
  return ExitStatus::failed;
}

WholeRun run_to_end(actors::Engine& engine, protocol::QueryRequest request, StopSignal& stop, const RowReader& read) {
  WholeRun run;
  Messages messages(false);
  EventStream events(engine, std::move(request), stop);
  for (;;) {
    auto event = events.next(std::chrono::seconds(1));
    if (!event) continue;
    if (auto* started = std::get_if<protocol::Started>(&*event)) run.started = std::move(*started);
    if (const auto* rows = std::get_if<protocol::Rows>(&*event)) rows->for_each(read);
    if (const auto* warning = std::get_if<protocol::Warning>(&*event)) messages.warn(*warning);
    if (const auto* progress = std::get_if<protocol::Progress>(&*event)) messages.progress(progress->stats);
    if (auto* finished = std::get_if<protocol::Finished>(&*event)) {
      messages.clear_progress();
      run.finished = std::move(*finished);
      return run;
    }
  }
}

}  // namespace wend::cli
