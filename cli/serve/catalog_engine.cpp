#include "cli/serve/catalog_engine.hpp"

#include <atomic>

#include "cli/query/arguments.hpp"
#include "planner/federation/void_store.hpp"
#include "query/sources/catalog.hpp"

namespace wend::cli {

struct CatalogEngine::Current : std::atomic<std::shared_ptr<query::Catalog>> {};

CatalogEngine::CatalogEngine(actors::Engine& engine, const Configuration& configuration, const server::Log& log)
    : engine_(engine), configuration_(configuration), log_(log), current_(std::make_shared<Current>()) {}

Result<> CatalogEngine::load() {
  auto outcome = begin_loading();
  return outcome ? outcome->get() : failure(outcome.error());
}

Result<> CatalogEngine::reload() {
  return begin_loading().map([](const auto& /*outcome*/) {});
}

Result<std::future<Result<>>> CatalogEngine::begin_loading() {
  const auto catalog = std::make_shared<query::Catalog>();
  const auto outcome = std::make_shared<std::promise<Result<>>>();
  if (configuration_.voids.empty()) {
    catalog->keep(std::make_shared<const planner::VoidStore>(planner::Descriptions(), configuration_.trust));
    current_->store(catalog);
    outcome->set_value({});
    return outcome->get_future();
  }

  // Planning any query reads its descriptions, and leaves them in a new catalog.
  QueryArguments arguments{
      .request = {.text = "ASK {}", .explain = true, .trust = configuration_.trust, .catalog = catalog},
      .voids = configuration_.voids};
  if (const Result<> read = arguments.read_files(); !read) return failure(read.error());
  const auto listener = [catalog, outcome, current = current_, &log = log_](const protocol::Event& event) {
    if (const auto* warning = std::get_if<protocol::Warning>(&event)) {
      log.write(server::Level::warning, "void", {{"url", warning->url}, {"message", warning->message}});
    }
    const auto* finished = std::get_if<protocol::Finished>(&event);
    if (finished == nullptr) return;
    if (const auto datasets = catalog->datasets()) {
      current->store(catalog);
      log.write(server::Level::info, "void_loaded", {{"datasets", std::uint64_t{datasets->served().count()}}});
      return outcome->set_value({});
    }
    const std::string cause =
        finished->message.empty() ? "some VoID descriptions could not be read" : finished->message;
    log.write(server::Level::error, "void_not_loaded", {{"message", cause}});
    outcome->set_value(failure(cause));
  };
  std::future<Result<>> future = outcome->get_future();
  loading_ = engine_.submit(std::move(arguments.request), 0, listener);
  return future;
}

std::unique_ptr<actors::RunningQuery> CatalogEngine::submit(protocol::QueryRequest request, std::uint64_t credit,
                                                            actors::QueryListener listener) {
  // A query with a catalog cannot go to a worker, so only those get one that have a use for it.
  if (!configuration_.voids.empty() || request.endpoints.size() > 1) request.catalog = current_->load();
  return engine_.submit(std::move(request), credit, std::move(listener));
}

}  // namespace wend::cli
