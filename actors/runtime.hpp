#pragma once

#include <caf/actor_system.hpp>
#include <caf/actor_system_config.hpp>
#include <memory>
#include <string_view>
#include "protocol/cluster_settings.hpp"
#include "rdf/result.hpp"

namespace wend::actors {

/// An actor system with its configuration. Its destruction waits for the actors to end.
class Runtime {
 public:
  /// With an `address` to listen on or to join, it can talk to others.
  static Result<std::unique_ptr<Runtime>> start(const protocol::ClusterSettings& cluster, std::string_view address);

  caf::actor_system& system() { return *system_; }

 private:
  caf::actor_system_config config_;
  std::unique_ptr<caf::actor_system> system_;
};

}  // namespace wend::actors
