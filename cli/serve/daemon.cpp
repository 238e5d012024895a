#include "cli/serve/daemon.hpp"

#include <fmt/format.h>

#include "actors/engine.hpp"
#include "base/memory.hpp"
#include "cli/console.hpp"
#include "cli/query/arguments.hpp"
#include "cli/query/page_options.hpp"
#include "cli/serve/reload.hpp"
#include "monitoring/metrics.hpp"
#include "server/void_catalog.hpp"

namespace wend::cli {
namespace {

/// Changes all that can change, or else nothing.
Result<> apply_settings(const Configuration& fresh, Configuration& running, actors::Engine& engine, server::Log& log) {
  Reload reload = plan_reload(running, fresh);
  // What must stay may not fit what is new: a public address, say, with no token left.
  if (Result<> usable = reload.configuration.check(); !usable) return usable;
  running = std::move(reload.configuration);
  engine.change_limits(running.engine);
  log.set_level(running.server.log_level);
  const auto tell = [&](server::Level level, std::string_view event, const std::vector<std::string>& keys) {
    if (!keys.empty()) log.write(level, event, {{"keys", fmt::to_string(fmt::join(keys, ", "))}});
  };
  tell(server::Level::info, "settings_applied", reload.applied);
  tell(server::Level::warning, "settings_need_restart", reload.need_restart);
  return {};
}

}  // namespace

ExitStatus run_daemon(Configuration configuration, const DaemonHooks& hooks) {
  server::Log log(configuration.server.log_level);
  memory::set_shared_limit(configuration.engine.memory_limit);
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

  const auto reload_settings = [&]() -> Result<> {
    if (!hooks.reread) return {};
    return hooks.reread().and_then(
        [&](const Configuration& fresh) { return apply_settings(fresh, configuration, **engine, log); });
  };
  const auto server =
      server::Server::open(configuration.server, {.engine = **engine,
                                                  .limits = configuration.engine,
                                                  .shared_logins = catalog.logins(),
                                                  .metrics = metrics,
                                                  .log = log,
                                                  .query_options = page_options(),
                                                  .reloads = {reload_settings, [&] { return catalog.reload(); }}});
  if (!server) return complain(ExitStatus::failed, server.error().message);
  if (hooks.ready) hooks.ready(**server);
  (*server)->run();
  return ExitStatus::success;
}

}  // namespace wend::cli
