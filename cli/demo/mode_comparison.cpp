#include "cli/demo/mode_comparison.hpp"

#include <fmt/format.h>

#include <boost/describe/enum_to_string.hpp>

#include "cli/console.hpp"
#include "cli/quantities.hpp"
#include "cli/query/arguments.hpp"
#include "cli/query/event_stream.hpp"
#include "cli/query/messages.hpp"
#include "cli/query/reports.hpp"

namespace wend::cli {
namespace {

constexpr std::size_t sample_size = 3;

struct ModeRun {
  protocol::Finished finished;
  std::vector<std::vector<std::string>> sample;  ///< The variables, and the first few rows.

  void keep(const protocol::Rows& rows) {
    rdf::PackedTerms::Reader terms(rows.terms);
    const std::size_t width = sample.front().size();
    while (sample.size() <= sample_size && !terms.done()) {
      for (std::string& cell : sample.emplace_back(width)) cell = rdf::to_ntriples(terms.next());
    }
  }
};

ModeRun run_mode(actors::Engine& engine, const protocol::QueryRequest& request, StopSignal& stop) {
  ModeRun run;
  Messages messages(false);
  EventStream events(engine, request, stop);
  for (;;) {
    const auto event = events.next(std::chrono::seconds(1));
    if (!event) continue;
    if (const auto* started = std::get_if<protocol::Started>(&*event)) {
      for (std::string& name : run.sample.emplace_back(started->head.variables)) name.insert(0, "?");
    }
    if (const auto* rows = std::get_if<protocol::Rows>(&*event)) run.keep(*rows);
    if (const auto* warning = std::get_if<protocol::Warning>(&*event)) messages.warn(*warning);
    if (const auto* progress = std::get_if<protocol::Progress>(&*event)) messages.progress(progress->stats);
    if (const auto* finished = std::get_if<protocol::Finished>(&*event)) {
      messages.clear_progress();
      run.finished = *finished;
      return run;
    }
  }
}

std::string percent_of(std::uint64_t part, std::uint64_t whole) {
  return fmt::format("{:.1f}%", 100 * static_cast<double>(part) / static_cast<double>(whole));
}

std::string side_by_side(const std::vector<protocol::Stats>& runs) {
  const protocol::Stats& exact = runs.front();
  std::vector<std::vector<std::string>> rows{
      {"mode", "requests", "of exact", "rows", "of exact", "estimated", "seconds"}};
  for (const protocol::Stats& run : runs) {
    rows.push_back({boost::describe::enum_to_string(run.mode, ""), show_count(run.requests),
                    percent_of(run.requests, exact.requests), show_count(run.rows), percent_of(run.rows, exact.rows),
                    fmt::format("{:.1f}%", 100 * run.estimated_recall), fmt::format("{:.2f}", run.seconds)});
  }
  return columns(rows, "<>>>>>>");
}

}  // namespace

ExitStatus compare_modes(const UniversityWeb& web, protocol::QueryRequest request, StopSignal& stop) {
  const UniversityWeb::Query query = web.queries().front();
  request.text = query.text;
  print(fmt::format("A made-up web of {} starts at {}\n\n# {}\n{}\n", show_count(web.documents(), "document"),
                    web.root(), query.title, query.text));
  const auto engine = actors::Engine::start(engine_settings_for(request), {});
  if (!engine) return complain(ExitStatus::failed, engine.error().message);

  std::vector<protocol::Stats> runs;
  for (const auto mode : {heuristics::Mode::exact, heuristics::Mode::paper, heuristics::Mode::adaptive}) {
    request.pruning.mode = mode;
    const ModeRun run = run_mode(**engine, request, stop);
    if (run.finished.ending != protocol::Ending::answered) {
      return complain(stop.received() ? ExitStatus::cut_short : ExitStatus::failed, run.finished.message);
    }
    if (runs.empty()) print(columns(run.sample, std::string(run.sample.front().size(), '<')) + "  ...\n");
    runs.push_back(run.finished.stats);
  }
  return print(
      fmt::format("\nThe same query in the three modes\n{}{}", side_by_side(runs), pruning_report(runs.back())));
}

}  // namespace wend::cli
