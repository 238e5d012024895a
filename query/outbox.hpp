#pragma once

#include <chrono>
#include <cstdint>

#include "heuristics/node_messages.hpp"
#include "protocol/messages.hpp"

namespace wend::query {

using Time = std::chrono::steady_clock::time_point;

/// An event with rows, trace entries or saved statements takes no further one once it holds so many bytes.
inline constexpr std::size_t full_event_bytes = std::size_t{256} << 10U;

/// Where the messages of a query's run go. Its coordinator sends them.
class Outbox {
 public:
  virtual ~Outbox() = default;
  /// Sends an event to the client.
  virtual void tell(protocol::Event event) = 0;
  /// Sends requests to the dereferencers.
  virtual void order(protocol::FetchBatch batch) = 0;
  /// Tells the dereferencers that documents were processed, so that they may read more.
  virtual void consumed(protocol::Consumed /*consumed*/) {}
  /// Has the dereferencers drop what is left of a job.
  virtual void release(protocol::JobId job) = 0;
  /// Sends an update to the context node of a query node. The first update starts that actor.
  virtual void update_node(std::uint32_t node, heuristics::NodeUpdate update) = 0;
  /// Sends the VoID descriptions that a query with `loads_catalog` has read to every node of the cluster.
  virtual void publish(const protocol::CatalogUpdate& /*update*/) {}
};

}  // namespace wend::query
