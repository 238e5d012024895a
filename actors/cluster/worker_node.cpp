#include "actors/cluster/worker_node.hpp"

#include <unistd.h>
#include <array>
#include <caf/scoped_actor.hpp>
#include <caf/send.hpp>
#include <thread>
#include "actors/actor_system.hpp"
#include "actors/cluster/transport.hpp"
#include "actors/dereferencers.hpp"
#include "actors/worker.hpp"

namespace wend::actors {

namespace {

constexpr std::chrono::milliseconds glance{100};
constexpr int glances_between_tries = 10;

std::string default_name() {
  std::array<char, 256> host{};
  gethostname(host.data(), host.size() - 1);
  return std::string(host.data()) + "-" + std::to_string(getpid());
}

class WorkerNode {
 public:
  WorkerNode(caf::actor_system& system, const WorkerSettings& settings, const std::function<bool()>& should_stop,
             const Observers& observers)
      : system_(system), settings_(settings), should_stop_(should_stop), observers_(observers) {}

  Result<> run() {
    while (!should_stop_()) {
      if (auto stayed = try_to_join(); !stayed) return stayed;
      for (int i = 0; i < glances_between_tries && !should_stop_(); ++i) std::this_thread::sleep_for(glance);
    }
    return {};
  }

 private:
  Result<> try_to_join() {
    const auto handshake = connect_to_daemon(system_, settings_.cluster.join);
    if (!handshake) {
      complain(handshake.error().message);
      return {};
    }
    Result<> outcome;
    protocol::Gateway gateway;
    web::Settings web;
    const caf::scoped_actor self(system_);
    self->request(*handshake, peer_timeout, protocol::Hello{})
        .receive(
            [&](const protocol::Welcome& welcome, const protocol::Gateway& its_gateway) {
              web = welcome.web;
              gateway = its_gateway;
            },
            [&](const caf::error& error) {
              if (error != caf::sec::incompatible_versions) return complain("it does not answer");
              outcome = failure("refused: " + error.context().get_as<std::string>(0));
            });
    return gateway ? serve(gateway, std::move(web)) : outcome;
  }

  Result<> serve(const protocol::Gateway& gateway, web::Settings web) {
    if (!settings_.cache_folder.empty()) web.cache_folder = settings_.cache_folder;
    const auto dereferencer = spawn_dereferencers(system_, web, observers_);
    if (!dereferencer) return failure("the daemon's settings do not work here: " + dereferencer.error().message);
    const protocol::Worker worker = spawn_worker(system_, web.cache_folder);
    const std::string name = settings_.cluster.name.empty() ? default_name() : settings_.cluster.name;
    caf::anon_send(gateway, protocol::Join{name, settings_.cluster.roles}, worker, *dereferencer);
    complaint_.clear();
    observers_.tell("joined the daemon at " + settings_.cluster.join + " as " + name);
    stay(gateway, worker, *dereferencer);
    caf::anon_send_exit(worker, caf::exit_reason::user_shutdown);
    caf::anon_send_exit(*dereferencer, caf::exit_reason::user_shutdown);
    return {};
  }

  /// Until the daemon is lost, or has let this worker go.
  void stay(const protocol::Gateway& gateway, const protocol::Worker& worker,
            const protocol::Dereferencer& dereferencer) {
    const caf::scoped_actor self(system_);
    self->monitor(gateway);
    self->monitor(worker);
    self->monitor(dereferencer);
    std::optional<std::chrono::steady_clock::time_point> last_call;
    bool over = false;
    while (!over && (!last_call || std::chrono::steady_clock::now() < *last_call)) {
      self->receive(
          [&](const caf::down_msg& down) {
            over = true;
            if (down.source == gateway.address()) observers_.tell("the daemon is lost");
          },
          caf::after(glance) >> [] {});
      if (last_call || !should_stop_()) continue;
      last_call = std::chrono::steady_clock::now() + worker_drain_time;
      observers_.tell("draining");
      caf::send_as(worker, gateway, protocol::Membership{protocol::Standing::leaving});
    }
  }

  void complain(const std::string& cause) {
    if (std::exchange(complaint_, cause) == cause) return;
    observers_.tell("cannot join " + settings_.cluster.join + ": " + cause + "; trying again every second");
  }

  caf::actor_system& system_;
  const WorkerSettings& settings_;
  const std::function<bool()>& should_stop_;
  const Observers& observers_;
  std::string complaint_;
};

}  // namespace

Result<> run_worker(const WorkerSettings& settings, const std::function<bool()>& should_stop,
                    const Observers& observers) {
  const auto runtime = ActorSystem::start(settings.cluster, settings.cluster.join);
  if (!runtime) return failure(runtime.error());
  return WorkerNode((*runtime)->system(), settings, should_stop, observers).run();
}

}  // namespace wend::actors
