#include "actors/engine.hpp"

#include <caf/send.hpp>
#include "actors/actor_system.hpp"
#include "actors/cluster/router.hpp"
#include "actors/cluster/transport.hpp"
#include "actors/dereferencers.hpp"
#include "actors/gateway.hpp"
#include "actors/query_supervisor.hpp"
#include "actors/worker.hpp"
#include "query/admission.hpp"
#include "query/password_redaction.hpp"

namespace wend::actors {

namespace {

class SupervisedQuery final : public RunningQuery {
 public:
  explicit SupervisedQuery(protocol::QuerySupervisor supervisor) : supervisor_(std::move(supervisor)) {}
  SupervisedQuery(const SupervisedQuery&) = delete;
  SupervisedQuery& operator=(const SupervisedQuery&) = delete;
  ~SupervisedQuery() override { caf::anon_send_exit(supervisor_, caf::exit_reason::user_shutdown); }

  void grant(std::uint64_t rows, std::uint64_t bytes) override {
    caf::anon_send(supervisor_, protocol::Grant{rows, bytes});
  }
  void cancel() override { caf::anon_send(supervisor_, protocol::Cancel{}); }

 private:
  protocol::QuerySupervisor supervisor_;
};

class ActorEngine final : public Engine {
 public:
  ActorEngine(std::unique_ptr<ActorSystem> runtime, protocol::EngineSettings settings, Observers observers)
      : runtime_(std::move(runtime)), settings_(std::move(settings)), observers_(std::move(observers)) {}
  ActorEngine(const ActorEngine&) = delete;
  ActorEngine& operator=(const ActorEngine&) = delete;

  /// The other actors end with those that they monitor.
  ~ActorEngine() override {
    const auto end = [](const auto& actor) { caf::anon_send_exit(actor, caf::exit_reason::user_shutdown); };
    end(handshake_);
    end(gateway_);
    end(home_.router);
    end(home_.dereferencer);
    end(home_.worker);
  }

  Result<> open(const std::string& cluster_address) {
    caf::actor_system& system = runtime_->system();
    const bool has_cluster = !cluster_address.empty();
    // In a cluster the router counts the fetches of all nodes.
    auto dereferencer =
        spawn_dereferencers(system, settings_.web, {has_cluster ? nullptr : observers_.metrics, observers_.notice});
    if (!dereferencer) return failure(dereferencer.error());
    home_ = {spawn_worker(system, settings_.web.cache_folder), *dereferencer};
    if (has_cluster) home_.router = spawn_router(system, home_.dereferencer, observers_.metrics);
    gateway_ = spawn_gateway(system, home_, settings_.max_queries, observers_);
    if (!has_cluster) return {};
    handshake_ = spawn_handshake(system, settings_.web, gateway_);
    const auto address = publish_handshake(system, handshake_, cluster_address);
    if (!address) return failure(address.error());
    observers_.tell("workers may join at " + *address);
    return {};
  }

  std::unique_ptr<RunningQuery> submit(protocol::QueryRequest request, std::uint64_t credit,
                                       QueryListener listener) override {
    auto launch = query::prepare_launch(std::move(request), settings_);
    if (launch) {
      launch->credit = credit;
      launch->byte_credit = protocol::row_bytes_in_transit;
    }
    listener = [hear = std::move(listener)](protocol::Event event) {
      query::hide_passwords(event);
      hear(std::move(event));
    };
    return std::make_unique<SupervisedQuery>(
        spawn_supervisor(runtime_->system(), gateway_, std::move(launch), std::move(listener), observers_.metrics));
  }

  void change_limits(const protocol::EngineSettings& settings) override {
    settings_ = settings;
    caf::anon_send(gateway_, protocol::SetCapacity{settings.max_queries});
  }

 private:
  std::unique_ptr<ActorSystem> runtime_;
  protocol::EngineSettings settings_;
  Observers observers_;
  Home home_;
  protocol::Gateway gateway_;
  protocol::Handshake handshake_;
};

}  // namespace

Result<std::unique_ptr<Engine>> Engine::start(const protocol::EngineSettings& settings, Observers observers,
                                              const protocol::ClusterSettings& cluster) {
  auto runtime = ActorSystem::start(cluster, cluster.listen);
  if (!runtime) return failure(runtime.error());
  auto engine = std::make_unique<ActorEngine>(std::move(*runtime), settings, std::move(observers));
  if (auto opened = engine->open(cluster.listen); !opened) return failure(opened.error());
  return engine;
}

}  // namespace wend::actors
