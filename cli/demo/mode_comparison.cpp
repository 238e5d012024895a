#include "cli/demo/mode_comparison.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/describe/enum_to_string.hpp>

#include "cli/console.hpp"
#include "cli/quantities.hpp"
#include "cli/query/arguments.hpp"
#include "cli/query/reports.hpp"
#include "cli/query/whole_run.hpp"

namespace wend::cli {
namespace {

constexpr std::size_t sample_size = 3;

/// The variables, and the first few rows.
std::string sample_of(const WholeRun& run, std::vector<std::vector<std::string>> rows) {
  std::vector<std::string> head = run.started.head.variables;
  for (std::string& name : head) name.insert(0, "?");
  rows.insert(rows.begin(), head);
  return columns(rows, std::string(head.size(), '<')) + "  ...\n";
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
    std::vector<std::vector<std::string>> sample;
    const WholeRun run = run_to_end(**engine, request, stop, [&](std::span<const rdf::TermView> row) {
      if (sample.size() < sample_size)
        std::ranges::transform(row, std::back_inserter(sample.emplace_back()), rdf::to_ntriples);
    });
    if (run.finished.ending != protocol::Ending::answered) {
      return complain(stop.received() ? ExitStatus::cut_short : ExitStatus::failed, run.finished.message);
    }
    if (runs.empty()) print(sample_of(run, std::move(sample)));
    runs.push_back(run.finished.stats);
  }
  return print(
      fmt::format("\nThe same query in the three modes\n{}{}", side_by_side(runs), pruning_report(runs.back())));
}

}  // namespace wend::cli
