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
  /// To the client.
  virtual void tell(protocol::Event event) = 0;
  /// To the dereferencers.
  virtual void order(protocol::FetchBatch batch) = 0;
  virtual void consumed(protocol::Consumed /*consumed*/) {}
  virtual void release(protocol::JobId job) = 0;
  /// To the context node of a query node. The first update starts it.
  virtual void update_node(std::uint32_t node, heuristics::NodeUpdate update) = 0;
  /// To every node of the cluster, from a query that `loads_catalog`.
  virtual void publish(const protocol::CatalogUpdate& /*update*/) {}
};

}  // namespace wend::query
