#pragma once

#include <algorithm>
#include <cstddef>
#include <map>

namespace wend::actors {

/// Self-clocked fair queueing: over time each client's items cost the same in all, however many it has queued.
template <class Item>
class FairQueue {
 public:
  void push(Item item, std::size_t client, double cost) {
    // A client that is not ahead of the clock need not be remembered.
    if (finish_times_.size() > 2 * items_.size() + 16) {
      std::erase_if(finish_times_, [this](const auto& entry) { return entry.second <= now_; });
    }
    double& finish = finish_times_[client];
    finish = std::max(finish, now_) + cost;
    items_.emplace(finish, item);
  }

  /// It must not be empty.
  Item pop() {
    const auto first = items_.extract(items_.begin());
    now_ = first.key();
    return first.mapped();
  }

  [[nodiscard]] bool empty() const { return items_.empty(); }

 private:
  std::multimap<double, Item> items_;
  std::map<std::size_t, double> finish_times_;
  double now_ = 0;
};

}  // namespace wend::actors
