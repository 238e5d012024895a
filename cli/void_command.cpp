#include <fmt/core.h>

#include "base/text.hpp"
#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/query/arguments.hpp"
#include "cli/query/whole_run.hpp"
#include "planner/federation/void_writer.hpp"
#include "rdf/iri.hpp"

namespace wend::cli {
namespace {

/// Gathers the statistics of one dataset with queries, so that it reads whatever `wend query` reads.
class StatisticsGatherer {
 public:
  StatisticsGatherer(actors::Engine& engine, protocol::QueryRequest request, StopSignal& stop)
      : engine_(engine), request_(std::move(request)), stop_(stop) {
    request_.reach = planner::Reach::none;
  }

  /// Reads the request's files.
  Result<planner::VoidStatistics> count_files() { return count_triples("?s ?p ?o"); }

  Result<planner::VoidStatistics> survey(const std::string& endpoint) {
    const std::string service = "SERVICE " + rdf::to_ntriples(rdf::TermView::iri(endpoint));
    planner::VoidStatistics statistics;
    for (const planner::StatisticsQuery& question : planner::statistics_queries()) {
      const Result<> answered = select(question.variables, fmt::format("{} {{ {} }}", service, question.select),
                                       [&](auto row) { question.note(statistics, row); });
      if (answered) continue;
      if (stop_.received()) return failure(answered.error());
      print_error(fmt::format("wend: {}\nwend: reading all its triples instead\n", answered.error().message));
      return count_triples(service + " { ?s ?p ?o }");
    }
    return statistics;
  }

 private:
  Result<planner::VoidStatistics> count_triples(const std::string& where) {
    planner::VoidStatisticsBuilder taker;
    return select("?s ?p ?o", where, [&](auto row) { taker.add(row[0], row[1], row[2]); }).map([&] {
      return taker.statistics();
    });
  }

  /// A description is trusted as whole, so none is written from a part of an answer.
  Result<> select(std::string_view variables, const std::string& where, const RowReader& read) {
    protocol::QueryRequest request = request_.data.empty() ? request_ : std::move(request_);
    request.text = fmt::format("SELECT {} {{ {} }}", variables, where);
    const WholeRun run = run_to_end(engine_, std::move(request), stop_, read);
    if (run.status() != ExitStatus::success) return failure(printable(run.finished.message));
    return {};
  }

  actors::Engine& engine_;
  protocol::QueryRequest request_;
  StopSignal& stop_;
};

class VoidCommand final : public Command {
 public:
  [[nodiscard]] About about() const override {
    return {"void",
            "Writes the VoID description of a dataset, from its dumps or from its endpoint",
            {{"Describe the dumps that an endpoint serves",
              "wend void films.nt.gz people.ttl --endpoint https://films.example/sparql"},
             {"Ask the endpoint itself", "wend void --endpoint https://films.example/sparql"}}};
  }

  void declare(Options& options) override {
    options.heading("The dataset");
    options.texts("dumps", "FILE", arguments_.data_files, "Its dumps, or - for standard input.");
    options.text("--endpoint", "URL", endpoint_, "Its SPARQL endpoint, which is asked only if no dump is given.");
    options.text("--name", "IRI", name_, "Its IRI. Default: a blank node.");
    options.text("--base", "IRI", arguments_.request.base, "The base IRI of the dumps. Default: each file's own URL.");
    arguments_.declare_fetching(options);
  }

  ExitStatus run(const Options& /*options*/) override {
    if (const Result<> usable = check(); !usable) return complain(ExitStatus::bad_usage, usable.error().message);
    StopSignal stop;
    const Result<planner::VoidStatistics> statistics =
        arguments_.read_files().and_then([&] { return gather_statistics(stop); });
    if (!statistics) return complain(ExitStatus::failed, statistics.error().describe());
    return print(planner::write_void(*statistics, name_, web::without_passwords(endpoint_)));
  }

 private:
  [[nodiscard]] Result<> check() const {
    if (arguments_.data_files.empty() && endpoint_.empty())
      return failure("name the dumps of a dataset, or its --endpoint");
    for (const auto& [option, iri] :
         {std::pair{"--endpoint", endpoint_}, {"--name", name_}, {"--base", arguments_.request.base}}) {
      if (iri.empty() || (rdf::is_absolute(iri) && rdf::is_well_formed(iri))) continue;
      return failure(fmt::format("{}: expected an absolute IRI, not \"{}\"", option, printable(iri)));
    }
    if (!endpoint_.empty() && !web::url_of(endpoint_)) return failure("--endpoint: expected an http or https URL");
    return {};
  }

  Result<planner::VoidStatistics> gather_statistics(StopSignal& stop) {
    const auto engine = actors::Engine::start(engine_settings_for(arguments_.request, arguments_.web), {});
    if (!engine) return failure(engine.error());
    StatisticsGatherer surveyor(**engine, std::move(arguments_.request), stop);
    return arguments_.data_files.empty() ? surveyor.survey(endpoint_) : surveyor.count_files();
  }

  QueryArguments arguments_;
  std::string endpoint_, name_;
};

}  // namespace

std::unique_ptr<Command> void_command() { return std::make_unique<VoidCommand>(); }

}  // namespace wend::cli
