#include "actors/coordinator.hpp"

#include <map>
#include "actors/context_node.hpp"
#include "actors/scheduler.hpp"
#include "actors/spawn.hpp"
#include "query/sliced_run.hpp"

namespace wend::actors {

namespace {

constexpr std::chrono::milliseconds tick_interval{200};

class Coordination final : query::Outbox {
 public:
  Coordination(protocol::Coordinator::pointer self, protocol::Launch launch, query::SharedState shared,
               protocol::QuerySupervisor supervisor, protocol::Dereferencer dereferencer)
      : self_(self),
        query_(launch.query),
        pruning_(launch.request.pruning),
        seed_(launch.request.random_seed),
        remote_context_nodes_(launch.remote_context_nodes),
        max_memory_(launch.request.budgets.max_memory),
        share_(CpuShare::of(launch.request.policy)),
        supervisor_(std::move(supervisor)),
        dereferencer_(std::move(dereferencer)),
        run_(
            std::move(launch), std::move(shared), *this, [self] { return self->clock().now(); },
            std::chrono::system_clock::now()) {
    self_->monitor(supervisor_);
    self_->monitor(dereferencer_);
    self_->set_down_handler([self](const caf::down_msg&) { self->quit(caf::exit_reason::user_shutdown); });
    self_->delayed_send(self_, tick_interval, protocol::Wake{});
    wake();
  }

  /// CAF would keep the entry, and with it this actor's memory, for as long as the dereferencer lives.
  ~Coordination() override { self_->demonitor(dereferencer_.address()); }

  protocol::Coordinator::behavior_type behavior() {
    return {
        [this](protocol::Grant grant) {
          run_.grant(grant);
          wake();
        },
        [this](protocol::Cancel) {
          run_.cancel();
          wake();
        },
        [this](protocol::DocumentBatch& batch) {
          run_.deliver(std::move(batch));
          wake();
        },
        [this](heuristics::Decision& decision) {
          run_.decided(std::move(decision));
          wake();
        },
        [this](protocol::Wake reminder) { reminder.for_work ? work() : tick(); },
    };
  }

 private:
  /// Work waits its turn in the mailbox, so all the messages before it make one batch.
  void wake() {
    if (!std::exchange(awake_, true)) self_->send(self_, protocol::Wake{.for_work = true});
  }

  void work() {
    awake_ = false;
    if (run_.is_heavy()) charge_turn(share_);
    if (run_.work()) wake();
  }

  void tick() {
    if (run_.run().finished()) return;
    run_.tick();
    self_->delayed_send(self_, tick_interval, protocol::Wake{});
    wake();
  }

  /// The run calls this with its account open. CAF cannot bear an allocation that is refused.
  template <class Receiver, class... Contents>
  void send(const Receiver& receiver, Contents&&... contents) {
    const memory::Scope scope(memory::Scope::essential);
    self_->send(receiver, std::forward<Contents>(contents)...);
  }

  void tell(protocol::Event event) override {
    send(supervisor_, protocol::QueryEvent{query_, std::move(event), run_.run().load(), run_.run().repeatable()});
  }

  void order(protocol::FetchBatch order) override {
    order.max_memory = max_memory_;
    send(dereferencer_, std::move(order), caf::actor_cast<protocol::FetchClient>(self_));
  }

  void consumed(protocol::Consumed consumed) override { send(dereferencer_, consumed); }

  void release(protocol::JobId job) override { send(dereferencer_, protocol::Release{job}); }

  void publish(const protocol::CatalogUpdate& update) override { send(supervisor_, update); }

  /// Context nodes in this process are linked to the coordinator, so that it ends if one fails.
  void update_node(std::uint32_t node, heuristics::NodeUpdate update) override {
    const memory::Scope scope(memory::Scope::essential);
    if (remote_context_nodes_)
      return self_->send(supervisor_, protocol::ContextUpdate{query_, node, std::move(update)});
    protocol::ContextNode& context_node = context_nodes_[node];
    if (!context_node) {
      context_node =
          spawn_context_node(self_->system(), {node, pruning_, seed_}, self_->ctrl(), run_.run().memory().id());
      self_->link_to(context_node);
    }
    self_->send(context_node, std::move(update));
  }

  protocol::Coordinator::pointer self_;
  protocol::QueryId query_;
  heuristics::Settings pruning_;
  std::uint64_t seed_;
  bool remote_context_nodes_;
  std::uint64_t max_memory_;
  CpuShare share_;
  std::map<std::uint32_t, protocol::ContextNode> context_nodes_;
  protocol::QuerySupervisor supervisor_;
  protocol::Dereferencer dereferencer_;
  query::SlicedRun run_;
  bool awake_ = false;
};

}  // namespace

protocol::Coordinator spawn_coordinator(caf::actor_system& system, protocol::Launch launch, query::SharedState shared,
                                        protocol::QuerySupervisor supervisor, protocol::Dereferencer dereferencer) {
  // No client can have this name.
  if (std::string& client = launch.request.policy.client; client.empty()) client = "\n" + std::to_string(launch.query);
  return spawn_with<protocol::Coordinator, Coordination>(system, std::move(launch), std::move(shared),
                                                         std::move(supervisor), std::move(dereferencer));
}

}  // namespace wend::actors
