#include "actors/cluster/remote_context_nodes.hpp"

#include <caf/typed_event_based_actor.hpp>
#include <utility>

namespace wend::actors {

// No request here has a time-out of its own. The gateway and the daemon's worker are in this process, a worker that is
// silent for seconds is lost, and the query's own time budget holds throughout. So errors need no handling either.

void RemoteContextNodes::begin_run(const protocol::QueryRequest& request) {
  end_nodes();
  nodes_.clear();
  start_ = {.settings = request.pruning, .seed = request.random_seed};
}

void RemoteContextNodes::update(protocol::ContextUpdate update, const protocol::Coordinator& coordinator) {
  coordinator_ = coordinator;
  if (nodes_.empty()) place(false);
  const auto [entry, is_new] = nodes_.try_emplace(update.node);
  entry->second.updates.push_back(std::move(update.update));
  if (is_new && worker_) start(update.node);
  send_updates(update.node);
}

void RemoteContextNodes::down(const caf::actor_addr& actor) {
  if (!worker_ || actor != worker_.address()) return;
  end_nodes();
  place(true);
}

void RemoteContextNodes::place(bool in_daemon) {
  self_->request(gateway_, caf::infinite, protocol::PlaceContextNodes{in_daemon})
      .then(
          [this, placement = placement_](const protocol::Worker& worker) {
            if (placement != placement_) return;
            worker_ = worker;
            self_->monitor(worker_);
            for (const auto& [number, node] : nodes_) start(number);
          },
          [](const caf::error&) {});
}

void RemoteContextNodes::start(std::uint32_t number) {
  start_.node = number;
  self_->request(worker_, caf::infinite, start_, caf::actor_cast<protocol::QuerySupervisor>(self_))
      .then(
          [this, number, placement = placement_](const protocol::ContextNode& actor) {
            if (placement != placement_) return self_->send_exit(actor, caf::exit_reason::user_shutdown);
            nodes_.at(number).actor = actor;
            send_updates(number);
          },
          [](const caf::error&) {});
}

void RemoteContextNodes::send_updates(std::uint32_t number) {
  for (Node& node = nodes_.at(number); node.actor && node.sent < node.updates.size(); ++node.sent) {
    self_->request(node.actor, caf::infinite, node.updates[node.sent])
        .then(
            [this, number, index = node.sent, placement = placement_](heuristics::Decision& decision) {
              if (placement != placement_ || index < nodes_.at(number).decided) return;
              ++nodes_.at(number).decided;
              self_->send(coordinator_, std::move(decision));
            },
            [](const caf::error&) {});
  }
}

void RemoteContextNodes::end_nodes() {
  ++placement_;
  if (worker_) self_->demonitor(std::exchange(worker_, nullptr).address());
  for (auto& [number, node] : nodes_) {
    if (node.actor) self_->send_exit(std::exchange(node.actor, nullptr), caf::exit_reason::user_shutdown);
    node.sent = 0;
  }
}

}  // namespace wend::actors
