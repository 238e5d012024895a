#include "actors/coordinator.hpp"

#include <map>
#include "actors/context_node.hpp"
#include "actors/spawn.hpp"
#include "query/run.hpp"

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
        supervisor_(std::move(supervisor)),
        dereferencer_(std::move(dereferencer)),
        run_(std::move(launch), std::move(shared), *this, self->clock().now(), std::chrono::system_clock::now()) {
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
          run_.grant(grant.rows);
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
        [this](const heuristics::Decision& decision) {
          run_.decided(decision);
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
    if (run_.work(self_->clock().now())) wake();
  }

  void tick() {
    if (run_.finished()) return;
    run_.tick();
    self_->delayed_send(self_, tick_interval, protocol::Wake{});
    wake();
  }

  void tell(protocol::Event event) override {
    self_->send(supervisor_, protocol::QueryEvent{query_, std::move(event), run_.load(), run_.repeatable()});
  }

  void order(protocol::FetchBatch order) override {
    self_->send(dereferencer_, std::move(order), caf::actor_cast<protocol::FetchClient>(self_));
  }

  void release(protocol::JobId job) override { self_->send(dereferencer_, protocol::Release{job}); }

  void publish(protocol::CatalogUpdate update) override { self_->send(supervisor_, std::move(update)); }

  /// Context nodes in this process are linked to the coordinator, so that it ends if one fails.
  void update_node(std::uint32_t node, heuristics::NodeUpdate update) override {
    if (remote_context_nodes_)
      return self_->send(supervisor_, protocol::ContextUpdate{query_, node, std::move(update)});
    protocol::ContextNode& context_node = context_nodes_[node];
    if (!context_node) {
      context_node = spawn_context_node(self_->system(), {node, pruning_, seed_}, self_->ctrl());
      self_->link_to(context_node);
    }
    self_->send(context_node, std::move(update));
  }

  protocol::Coordinator::pointer self_;
  protocol::QueryId query_;
  heuristics::Settings pruning_;
  std::uint64_t seed_;
  bool remote_context_nodes_;
  std::map<std::uint32_t, protocol::ContextNode> context_nodes_;
  protocol::QuerySupervisor supervisor_;
  protocol::Dereferencer dereferencer_;
  query::QueryRun run_;
  bool awake_ = false;
};

}  // namespace

protocol::Coordinator spawn_coordinator(caf::actor_system& system, protocol::Launch launch, query::SharedState shared,
                                        protocol::QuerySupervisor supervisor, protocol::Dereferencer dereferencer) {
  return spawn_with<protocol::Coordinator, Coordination>(system, std::move(launch), std::move(shared),
                                                         std::move(supervisor), std::move(dereferencer));
}

}  // namespace wend::actors
