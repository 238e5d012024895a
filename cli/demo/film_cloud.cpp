#include "cli/demo/film_cloud.hpp"

#include <fmt/core.h>

#include "cli/console.hpp"
#include "cli/query/arguments.hpp"
#include "cli/query/reports.hpp"
#include "cli/query/whole_run.hpp"
#include "web/form.hpp"

namespace wend::cli {
namespace {

constexpr std::string_view films_folder = "/films/";

const std::map<std::string_view, std::string_view>& film_files() {
  static const std::map<std::string_view, std::string_view> files{
#include "film_files.inc"
  };
  return files;
}

std::string_view short_name(std::string_view dataset) { return dataset.substr(dataset.rfind('#') + 1); }

std::string selection_of(const planner::Explanation& plan) {
  std::vector<std::vector<std::string>> rows{{"pattern", "dataset", "the others removed by"}};
  for (const planner::ExplainedPattern& pattern : plan.patterns) {
    std::string datasets;
    std::string rules;
    for (const std::string& dataset : pattern.datasets)
      datasets.append(datasets.empty() ? "" : ", ") += short_name(dataset);
    for (const planner::Removal& removal : pattern.removed) rules.append(rules.empty() ? "" : ", ") += removal.rule;
    rows.push_back({pattern.pattern, datasets, rules});
  }
  return columns(rows, "<<<");
}

}  // namespace

std::string FilmCloud::query() { return std::string(film_files().at("query.rq")); }

FilmCloud::FilmCloud() {
  for (const auto& [name, text] : film_files()) {
    if (name.ends_with(".ttl") && name != "void.ttl") endpoints_.emplace(name.substr(0, name.rfind('.')), text);
  }
}

std::vector<web::Mirror> FilmCloud::mirrors(const std::string& origin) const {
  std::vector<web::Mirror> mirrors{{std::string(description), fmt::format("{}{}void.ttl", origin, films_folder)}};
  for (const auto& [name, endpoint] : endpoints_) {
    mirrors.push_back(
        {fmt::format("http://{}.example/sparql", name), fmt::format("{}{}{}", origin, films_folder, name)});
  }
  return mirrors;
}

std::optional<LoopbackServer::Page> FilmCloud::page(std::string_view target) {
  constexpr std::string_view parameter = "?query=";
  if (!target.starts_with(films_folder)) return std::nullopt;
  target.remove_prefix(films_folder.size());
  if (target == "void.ttl") return {{"text/turtle", std::string(film_files().at(target))}};
  const std::size_t end = target.find(parameter);
  const auto endpoint = endpoints_.find(target.substr(0, end));
  if (end == std::string_view::npos || endpoint == endpoints_.end()) return std::nullopt;
  auto json = endpoint->second.answer(web::decode_form(target.substr(end + 1)).front().value);
  if (!json) return std::nullopt;
  return {{MemoryEndpoint::media_type, std::move(*json)}};
}

ExitStatus show_federation(protocol::QueryRequest request, StopSignal& stop) {
  request.text = FilmCloud::query();
  request.void_iris = {std::string(FilmCloud::description)};
  const auto engine = actors::Engine::start(engine_settings_for(request), {});
  if (!engine) return complain(ExitStatus::failed, engine.error().message);

  std::vector<std::vector<std::string>> table;
  const WholeRun run = run_to_end(**engine, std::move(request), stop, [&](std::span<const rdf::TermView> row) {
    std::ranges::transform(row, std::back_inserter(table.emplace_back()), rdf::to_ntriples);
  });
  if (run.status() != ExitStatus::success) return complain(run.status(), run.finished.message);
  std::ranges::sort(table);
  return print(fmt::format(
      "\nFive made-up datasets have endpoints, which are chosen from their VoID\n\n# {}\n{}\n{}\n{}\n{} requests\n",
      FilmCloud::title, selection_of(run.started.plan), run.started.plan.query, columns(table, "<<"),
      run.finished.stats.requests));
}

}  // namespace wend::cli
