#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <cstdint>
#include <deque>
#include <optional>
#include <queue>
#include <string>
#include <string_view>
#include <vector>

namespace wend::query {

/// The documents that one query has still to order. Hosts take turns, and each has a window of its own, so a slow host
/// holds up no other. Within a host, the higher priority goes first, and then the older document.
class HostQueues {
 public:
  using Host = std::uint32_t;

  Host host(std::string_view name);
  void push(Host host, std::uint32_t priority, std::uint32_t document);
  /// The next document of a host that has fewer than `window` under way. The window must never shrink.
  std::optional<std::uint32_t> pop(std::size_t window);
  void answered(Host host);

  [[nodiscard]] std::size_t waiting() const { return waiting_; }
  [[nodiscard]] std::size_t under_way() const { return under_way_; }
  [[nodiscard]] std::size_t hosts() const { return queues_.size(); }

 private:
  struct Queue {
    std::priority_queue<std::uint64_t> documents;
    std::size_t under_way = 0;
    bool has_turn = false;
  };

  void give_turn(Host host);

  boost::unordered_flat_map<std::string, Host> numbers_;
  std::vector<Queue> queues_;
  std::deque<Host> turns_;
  std::size_t waiting_ = 0, under_way_ = 0;
};

}  // namespace wend::query
