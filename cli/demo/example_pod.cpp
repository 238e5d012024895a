#include "cli/demo/example_pod.hpp"

#include <fmt/core.h>

#include <map>

#include "cli/console.hpp"
#include "cli/query/arguments.hpp"
#include "cli/query/reports.hpp"
#include "cli/query/whole_run.hpp"

namespace wend::cli::example_pod {
namespace {

constexpr std::string_view folder = "/pod/";

const std::map<std::string_view, std::string_view>& files() {
  static const std::map<std::string_view, std::string_view> by_name{
#include "pod_files.inc"
  };
  return by_name;
}

}  // namespace

std::string query() { return std::string(files().at("pod.rq")); }

web::Mirror mirror(const std::string& origin) { return {"https://pod.example/", origin + std::string(folder)}; }

std::optional<LoopbackServer::Page> page(std::string_view target) {
  const auto file = target.starts_with(folder) ? files().find(target.substr(1)) : files().end();
  if (file == files().end()) return std::nullopt;
  return {{"text/turtle", std::string(file->second)}};
}

ExitStatus show(protocol::QueryRequest request, StopSignal& stop) {
  request.text = query();
  const auto engine = actors::Engine::start(engine_settings_for(request), {});
  if (!engine) return complain(ExitStatus::failed, engine.error().message);

  // Before the run, whose warning is about this query.
  const ExitStatus heading =
      print(fmt::format("\nA made-up Solid pod, whose profile does not link to its owner's notes\n\n{}\n", query()));
  if (heading != ExitStatus::success) return heading;

  std::vector<std::vector<std::string>> table;
  const WholeRun run = run_to_end(**engine, std::move(request), stop, [&](std::span<const rdf::TermView> row) {
    table.push_back({std::string(row[0].value), std::string(row[1].value)});
  });
  if (run.status() != ExitStatus::success) return complain(run.status(), run.finished.message);
  const std::string caveat = run.finished.caveat();
  return print(fmt::format("{}\n{} requests; {}\n", columns(table, "<<"), run.finished.stats.requests,
                           caveat.empty() ? "complete" : "may be incomplete: " + caveat));
}

}  // namespace wend::cli::example_pod
