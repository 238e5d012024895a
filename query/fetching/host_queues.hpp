#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <cstdint>
#include <deque>
#include <queue>
#include <string>
#include <string_view>
#include <vector>

namespace wend::query {

/// The documents that one query has still to request. Hosts take turns, and each has a window of its own, so a slow
/// host holds up no other. Within a host, the higher priority goes first, and then the earlier place in line.
class HostQueues {
 public:
  using Host = std::uint32_t;

  struct Item {
    std::uint32_t priority = 0, place_in_line = 0, document = 0;

    /// Whether it goes after the other.
    bool operator<(const Item& other) const {
      return priority != other.priority ? priority < other.priority : place_in_line > other.place_in_line;
    }
  };

  Host host(std::string_view name);
  void push(Host host, Item item);
  /// Whether a host that has fewer than `window` under way has a document. The window must never shrink.
  bool has_next(std::size_t window);
  /// That document.
  std::uint32_t pop();
  void answered(Host host);

  [[nodiscard]] std::size_t waiting() const { return waiting_; }
  [[nodiscard]] std::size_t under_way() const { return under_way_; }
  [[nodiscard]] std::size_t hosts() const { return queues_.size(); }

 private:
  struct Queue {
    std::priority_queue<Item> documents;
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
