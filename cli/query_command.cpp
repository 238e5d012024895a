#include <cstdlib>

#include "cli/command.hpp"
#include "cli/query/session.hpp"

namespace wend::cli {
namespace {

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
constexpr bool sanitized = true;
#else
constexpr bool sanitized = false;
#endif

class QueryCommand : public Command {
 public:
  [[nodiscard]] About about() const override {
    return {"query",
            "Answers a SPARQL query by following links, from endpoints, or from files",
            {{"Follow links from the IRIs in the query",
              "wend query -e 'SELECT * { <http://dbpedia.org/resource/Berlin> ?p ?o } LIMIT 10'"},
             {"Query a local file", "wend query people.rq --data people.ttl --format csv"},
             {"Fetch far less, and keep about 95% of the rows",
              "wend query people.rq --mode adaptive --recall 0.95 --stats stats.json"},
             {"Search a Solid pod from a WebID", "wend query notes.rq --seed https://pod.example/card#me"},
             {"Ask a daemon", "wend query people.rq --connect localhost:7411"}}};
  }

  void declare(Options& options) override { arguments_.declare(options); }

  ExitStatus run(const Options& options) override {
    Session session(arguments_);
    const ExitStatus status = session.run(options);
    // The kernel frees a large graph far sooner than its destructors do. A cache on disk must be closed, though.
    if (!sanitized && arguments_.web.cache_folder.empty()) std::_Exit(static_cast<int>(status));
    return status;
  }

 protected:
  QueryArguments arguments_;
};

class ExplainCommand final : public QueryCommand {
 public:
  ExplainCommand() { arguments_.request.explain = true; }

  [[nodiscard]] About about() const override {
    return {"explain",
            "Shows the plan of a query, fetching only vocabularies and VoID",
            {{"See in which order links would be followed", "wend explain people.rq"},
             {"See which datasets would be asked", "wend explain people.rq --void datasets.ttl --format json"}}};
  }
};

}  // namespace

std::unique_ptr<Command> query_command() { return std::make_unique<QueryCommand>(); }
std::unique_ptr<Command> explain_command() { return std::make_unique<ExplainCommand>(); }

}  // namespace wend::cli
