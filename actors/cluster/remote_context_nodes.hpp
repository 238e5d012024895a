#pragma once

#include <map>
#include <vector>

#include "protocol/actors.hpp"

namespace wend::actors {

/// The context nodes of one run of a query, where they are on another machine than its coordinator. This is a part of
/// the query's supervisor: only the daemon is connected to every worker, and so only it learns that one is lost.
///
/// It keeps every update. What a context node knows follows from those and the seed alone, so after the loss of their
/// worker the nodes are made again in the daemon, and are given the updates again. The coordinator notices nothing.
class RemoteContextNodes {
 public:
  RemoteContextNodes(protocol::QuerySupervisor::pointer self, protocol::Gateway gateway)
      : self_(self), gateway_(std::move(gateway)) {}
  RemoteContextNodes(const RemoteContextNodes&) = delete;
  RemoteContextNodes& operator=(const RemoteContextNodes&) = delete;
  ~RemoteContextNodes() { end_nodes(); }

  /// Forgets the nodes of an earlier run.
  void begin_run(const protocol::QueryRequest& request);
  /// Passes the update on to its node. The decision goes to the coordinator.
  void update(protocol::ContextUpdate update, const protocol::Coordinator& coordinator);
  /// An actor that the supervisor monitors has ended.
  void down(const caf::actor_addr& actor);

 private:
  struct Node {
    protocol::ContextNode actor;  ///< None while it is being started.
    std::vector<heuristics::NodeUpdate> updates;
    std::size_t sent = 0;     ///< To the present actor.
    std::size_t decided = 0;  ///< The decisions that the coordinator has had.
  };

  void place(bool in_daemon);
  void start(std::uint32_t number);
  void send_updates(std::uint32_t number);
  void end_nodes();

  protocol::QuerySupervisor::pointer self_;
  protocol::Gateway gateway_;
  protocol::StartContextNode start_;
  protocol::Coordinator coordinator_;
  protocol::Worker worker_;  ///< None until the gateway has named one.
  std::map<std::uint32_t, Node> nodes_;
  std::uint32_t placement_ = 0;  ///< Counts the placements, so that a late reply to an earlier one is known.
};

}  // namespace wend::actors
