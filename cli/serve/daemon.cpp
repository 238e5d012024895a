#include "cli/serve/daemon.hpp"

#include "actors/engine.hpp"
#include "cli/console.hpp"
#include "cli/query/page_options.hpp"
#include "cli/serve/catalog_engine.hpp"
#include "monitoring/metrics.hpp"

namespace wend::cli {

ExitStatus run_daemon(const Configuration& configuration, const std::function<void(const server::Server&)>& ready) {
  const server::Log log(configuration.server.log_level);
  monitoring::Metrics metrics;
  const auto notice = [&log](const std::string& message) {
    log.write(server::Level::warning, "notice", {{"message", message}});
  };
  const auto engine =
      actors::Engine::start(configuration.engine, {.metrics = &metrics, .notice = notice}, configuration.cluster);
  if (!engine) return complain(ExitStatus::failed, engine.error().message);
  CatalogEngine with_catalog(**engine, configuration, log);
  if (const auto loaded = with_catalog.load(); !loaded) return complain(ExitStatus::failed, loaded.error().message);

  const auto server = server::Server::open(configuration.server, {.engine = with_catalog,
                                                                  .limits = configuration.engine,
                                                                  .metrics = metrics,
                                                                  .log = log,
                                                                  .query_options = page_options(),
                                                                  .reload = [&] { return with_catalog.reload(); }});
  if (!server) return complain(ExitStatus::failed, server.error().message);
  if (ready) ready(**server);
  (*server)->run();
  return ExitStatus::success;
}

}  // namespace wend::cli
