#include "actors/actor_system.hpp"

#include <algorithm>
#include <thread>
#include "actors/cluster/transport.hpp"

namespace wend::actors {

Result<std::unique_ptr<ActorSystem>> ActorSystem::start(const protocol::ClusterSettings& cluster,
                                                        std::string_view address) {
  auto runtime = std::make_unique<ActorSystem>();
  caf::actor_system_config& config = runtime->config_;
  // Work stealing polls while idle, and wakes four times slower.
  config.set("scheduler.policy", caf::atom("sharing"));
  // The spare threads keep small queries moving while the others read large files.
  config.set("scheduler.max-threads", std::clamp<std::size_t>(std::thread::hardware_concurrency() + 2, 4, 32));
  // A coordinator with endless work gives its thread up after so many messages.
  config.set("scheduler.max-throughput", std::size_t{8});
  if (!address.empty()) {
    if (auto added = add_transport(config, cluster, address); !added) return failure(added.error());
  }
  runtime->system_ = std::make_unique<caf::actor_system>(config);
  return runtime;
}

}  // namespace wend::actors
