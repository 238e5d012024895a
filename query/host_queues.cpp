#include "query/host_queues.hpp"

#include <utility>

namespace wend::query {

HostQueues::Host HostQueues::host(std::string_view name) {
  const auto [entry, is_new] = numbers_.try_emplace(std::string(name), static_cast<Host>(queues_.size()));
  if (is_new) queues_.emplace_back();
  return entry->second;
}

void HostQueues::push(Host host, std::uint32_t priority, std::uint32_t document) {
  queues_[host].documents.push(std::uint64_t{priority} << 32U | ~document);
  ++waiting_;
  give_turn(host);
}

std::optional<std::uint32_t> HostQueues::pop(std::size_t window) {
  while (!turns_.empty()) {
    const Host host = turns_.front();
    turns_.pop_front();
    Queue& queue = queues_[host];
    queue.has_turn = false;
    if (queue.under_way >= window) continue;
    const std::uint32_t document = ~static_cast<std::uint32_t>(queue.documents.top());
    queue.documents.pop();
    ++queue.under_way;
    ++under_way_;
    --waiting_;
    give_turn(host);
    return document;
  }
  return std::nullopt;
}

void HostQueues::answered(Host host) {
  --queues_[host].under_way;
  --under_way_;
  give_turn(host);
}

void HostQueues::give_turn(Host host) {
  Queue& queue = queues_[host];
  if (!queue.documents.empty() && !std::exchange(queue.has_turn, true)) turns_.push_back(host);
}

}  // namespace wend::query
