#include "actors/cluster/transport.hpp"

#include <caf/io/middleman.hpp>
#include <caf/openssl/manager.hpp>
#include <caf/scoped_actor.hpp>
#include <caf/send.hpp>
#include "actors/cluster/middleman.hpp"
#include "actors/cluster/settings_check.hpp"
#include "actors/spawn.hpp"
#include "base/host_port.hpp"

namespace wend::actors {

namespace {

caf::io::middleman_actor middleman_of(caf::actor_system& system) {
  return system.has_openssl_manager() ? system.openssl_manager().actor_handle() : system.middleman().actor_handle();
}

struct Handshaking {
  Handshaking(protocol::Handshake::pointer /*self*/, web::Settings web_settings, protocol::Gateway its_gateway)
      : settings(std::move(web_settings)), gateway(std::move(its_gateway)) {}

  protocol::Handshake::behavior_type behavior() {
    return {[this](protocol::Hello hello) -> caf::result<protocol::Welcome, protocol::Gateway> {
      if (hello.version == protocol::cluster_version) return {protocol::Welcome{settings}, gateway};
      return caf::make_error(caf::sec::incompatible_versions,
                             "the daemon speaks version " + std::to_string(protocol::cluster_version) +
                                 " of the cluster protocol, and this worker version " + std::to_string(hello.version));
    }};
  }

  web::Settings settings;
  protocol::Gateway gateway;
};

}  // namespace

Result<> add_transport(caf::actor_system_config& config, const protocol::ClusterSettings& settings,
                       std::string_view address) {
  if (auto checked = check_cluster_settings(settings, address); !checked) return checked;
  protocol::add_message_types(config);
  load_middleman(config);
  config.set("middleman.app-identifiers", std::vector<std::string>{"wend"});
  config.set("middleman.heartbeat-interval", caf::timespan(heartbeat_interval));
  config.set("middleman.connection-timeout", caf::timespan(0));
  config.set("middleman.workers", std::size_t{0});
  if (settings.ca.empty()) return {};
  config.load<caf::openssl::manager>();
  config.openssl_cafile = settings.ca;
  config.openssl_certificate = settings.certificate;
  config.openssl_key = settings.key;
  return {};
}

protocol::Handshake spawn_handshake(caf::actor_system& system, const web::Settings& settings,
                                    protocol::Gateway gateway) {
  return spawn_with<protocol::Handshake, Handshaking>(system, settings, std::move(gateway));
}

Result<std::string> publish_handshake(caf::actor_system& system, const protocol::Handshake& handshake,
                                      std::string_view address) {
  const auto place = HostPort::parse(address).value();
  Result<std::string> opened;
  const caf::scoped_actor self(system);
  self->request(middleman_of(system), peer_timeout, caf::publish_atom::value, place.port,
                caf::actor_cast<caf::strong_actor_ptr>(handshake), std::set<std::string>(), place.host, true)
      .receive(
          [&](std::uint16_t port) {
            opened = std::string(address.substr(0, address.rfind(':') + 1)) + std::to_string(port);
          },
          [&](const caf::error&) {
            opened = failure("cannot listen for workers on " + std::string(address) +
                             ": the port is taken, or the address is not this machine's");
          });
  return opened;
}

Result<protocol::Handshake> connect_to_daemon(caf::actor_system& system, std::string_view address) {
  const auto place = HostPort::parse(address).value();
  Result<protocol::Handshake> handshake =
      failure("no daemon answers there, or its TLS settings do not fit this worker's");
  const caf::scoped_actor self(system);
  self->request(middleman_of(system), peer_timeout, caf::connect_atom::value, place.host, place.port)
      .receive(
          [&](const caf::node_id&, const caf::strong_actor_ptr& actor, const std::set<std::string>&) {
            if (actor) handshake = caf::actor_cast<protocol::Handshake>(actor);
          },
          [](const caf::error&) {});
  return handshake;
}

}  // namespace wend::actors
