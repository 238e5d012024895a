#include "cli/serve/daemon.hpp"

#include "actors/engine.hpp"
#include "cli/console.hpp"
#include "cli/query/arguments.hpp"
#include "cli/query/page_options.hpp"
#include "monitoring/metrics.hpp"
#include "server/void_catalog.hpp"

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
  server::VoidCatalog catalog(**engine, log, [&configuration] {
    QueryArguments arguments{.request = {.trust = configuration.trust}, .voids = configuration.voids};
    return arguments.read_files().map([&] { return std::move(arguments.request); });
  });
  if (const auto loaded = catalog.load(); !loaded) return complain(ExitStatus::failed, loaded.error().message);

  const auto server = server::Server::open(configuration.server, {.engine = **engine,
                                                                  .limits = configuration.engine,
                                                                  .metrics = metrics,
                                                                  .log = log,
                                                                  .query_options = page_options(),
                                                                  .reload = [&] { return catalog.reload(); }});
  if (!server) return complain(ExitStatus::failed, server.error().message);
  if (ready) ready(**server);
  (*server)->run();
  return ExitStatus::success;
}

}  // namespace wend::cli
