#include "server/void_catalog.hpp"

#include "query/request_logins.hpp"

namespace wend::server {

Result<> VoidCatalog::load() {
  auto outcome = begin_loading();
  return outcome ? outcome->get() : failure(outcome.error());
}

Result<> VoidCatalog::reload() {
  return begin_loading().map([](const auto& /*outcome*/) {});
}

Result<std::future<Result<>>> VoidCatalog::begin_loading() {
  Result<protocol::QueryRequest> request = descriptions_();
  if (!request) return failure(request.error());
  if (const Result<> moved = query::move_passwords_to_logins(*request); !moved) return failure(moved.error());
  logins_ = request->policy.logins;
  const bool has_descriptions = !request->void_files.empty() || !request->void_iris.empty();
  // Planning a query reads its descriptions, and this one selects every dataset.
  request->text = "ASK { ?s ?p ?o }";
  request->explain = request->loads_catalog = true;

  const auto outcome = std::make_shared<std::promise<Result<>>>();
  const auto listener = [outcome, has_descriptions, &log = log_](const protocol::Event& event) {
    if (const auto* warning = std::get_if<protocol::Warning>(&event)) {
      log.write(Level::warning, "void", {{"url", warning->url}, {"message", warning->message}});
    }
    const auto* finished = std::get_if<protocol::Finished>(&event);
    if (finished == nullptr) return;
    if (finished->stats.complete) {
      if (has_descriptions) log.write(Level::info, "void_loaded", {{"datasets", finished->stats.datasets_selected}});
      return outcome->set_value({});
    }
    const std::string cause =
        finished->message.empty() ? "some VoID descriptions could not be read" : finished->message;
    log.write(Level::error, "void_not_loaded", {{"message", cause}});
    outcome->set_value(failure(cause));
  };
  std::future<Result<>> future = outcome->get_future();
  loading_ = engine_.submit(std::move(*request), 0, listener);
  return future;
}

}  // namespace wend::server
