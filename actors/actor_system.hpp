#pragma once

#include <caf/actor_system.hpp>
#include <caf/actor_system_config.hpp>
#include <memory>
#include <string_view>
#include "base/result.hpp"
#include "protocol/cluster_settings.hpp"

namespace wend::actors {

/// An actor system with its configuration. Its destruction waits for the actors to end, but not for long: one
/// that is stuck in a call with no checkpoint must not keep the process from exiting.
class ActorSystem {
 public:
  /// With an `address` to listen on or to join, it can talk to others.
  static Result<std::unique_ptr<ActorSystem>> start(const protocol::ClusterSettings& cluster, std::string_view address);

  ActorSystem() = default;
  ActorSystem(const ActorSystem&) = delete;
  ActorSystem& operator=(const ActorSystem&) = delete;
  ~ActorSystem();

  caf::actor_system& system() { return *system_; }

 private:
  std::unique_ptr<caf::actor_system_config> config_ = std::make_unique<caf::actor_system_config>();
  std::unique_ptr<caf::actor_system> system_;
};

}  // namespace wend::actors
