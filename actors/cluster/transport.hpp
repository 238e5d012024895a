#pragma once

#include <caf/actor_system_config.hpp>
#include <chrono>
#include <memory>
#include <string_view>
#include "base/result.hpp"
#include "protocol/actors.hpp"
#include "protocol/cluster_settings.hpp"

namespace wend::actors {

inline constexpr std::chrono::milliseconds heartbeat_interval{500};
/// A peer from which no byte has come for this long is lost.
inline constexpr std::chrono::seconds peer_timeout{4};

/// Adds CAF's networking to a configuration, with mutual TLS if the settings have certificates. `address` is the
/// HOST:PORT to listen on or to join. It fails as `check_cluster_settings` does.
Result<> add_transport(caf::actor_system_config& config, const protocol::ClusterSettings& settings,
                       std::string_view address);

/// Gives the settings and the gateway to workers of the same version.
protocol::Handshake spawn_handshake(caf::actor_system& system, const web::Settings& settings,
                                    protocol::Gateway gateway);

/// Opens the cluster port. Returns the address, with the port that was picked if 0 was asked for.
Result<std::string> publish_handshake(caf::actor_system& system, const protocol::Handshake& handshake,
                                      std::string_view address);

Result<protocol::Handshake> connect_to_daemon(caf::actor_system& system, std::string_view address);

}  // namespace wend::actors
