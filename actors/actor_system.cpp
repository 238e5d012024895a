#include "actors/actor_system.hpp"

#include <caf/actor_registry.hpp>
#include <chrono>
#include <thread>
#include <tuple>
#include "actors/cluster/transport.hpp"
#include "actors/scheduler.hpp"

namespace wend::actors {

Result<std::unique_ptr<ActorSystem>> ActorSystem::start(const protocol::ClusterSettings& cluster,
                                                        std::string_view address) {
  auto runtime = std::make_unique<ActorSystem>();
  caf::actor_system_config& config = *runtime->config_;
  use_fair_scheduler(config);
  if (!address.empty()) {
    if (auto added = add_transport(config, cluster, address); !added) return failure(added.error());
  }
  runtime->system_ = std::make_unique<caf::actor_system>(config);
  return runtime;
}

ActorSystem::~ActorSystem() {
  constexpr std::chrono::seconds patience{5};
  const auto last_call = std::chrono::steady_clock::now() + patience;
  for (std::chrono::microseconds pause{50}; system_ && system_->registry().running() > 0; pause += pause / 8) {
    if (std::chrono::steady_clock::now() >= last_call) {
      std::ignore = system_.release();
      std::ignore = config_.release();
      return;
    }
    std::this_thread::sleep_for(pause);
  }
}

}  // namespace wend::actors
