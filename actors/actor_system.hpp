#pragma once

#include <caf/actor_system.hpp>
#include <caf/actor_system_config.hpp>
#include <memory>
#include <string_view>
#include "base/result.hpp"
#include "protocol/cluster_settings.hpp"

namespace wend::actors {

/// An actor system with its configuration. Its destruction waits for the actors to end.
class ActorSystem {
 public:
  /// With an `address` to listen on or to join, it can talk to others.
  static Result<std::unique_ptr<ActorSystem>> start(const protocol::ClusterSettings& cluster, std::string_view address);

  caf::actor_system& system() { return *system_; }

 private:
  caf::actor_system_config config_;
  std::unique_ptr<caf::actor_system> system_;
};

}  // namespace wend::actors
