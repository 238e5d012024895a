#include "actors/actor_system.hpp"

#include "actors/cluster/transport.hpp"
#include "actors/scheduler.hpp"

namespace wend::actors {

Result<std::unique_ptr<ActorSystem>> ActorSystem::start(const protocol::ClusterSettings& cluster,
                                                        std::string_view address) {
  auto runtime = std::make_unique<ActorSystem>();
  caf::actor_system_config& config = runtime->config_;
  use_fair_scheduler(config);
  if (!address.empty()) {
    if (auto added = add_transport(config, cluster, address); !added) return failure(added.error());
  }
  runtime->system_ = std::make_unique<caf::actor_system>(config);
  return runtime;
}

}  // namespace wend::actors
