#include "query/fetching/host_queues.hpp"

#include <utility>

namespace wend::query {

HostQueues::Host HostQueues::host(std::string_view name) {
  const auto [entry, is_new] = numbers_.try_emplace(std::string(name), static_cast<Host>(queues_.size()));
  if (is_new) queues_.emplace_back();
  return entry->second;
}

void HostQueues::push(Host host, Item item) {
  queues_[host].documents.push(item);
  ++waiting_;
  give_turn(host);
}

bool HostQueues::has_next(std::size_t window) {
  for (; !turns_.empty() && queues_[turns_.front()].under_way >= window; turns_.pop_front()) {
    queues_[turns_.front()].has_turn = false;
  }
  return !turns_.empty();
}

std::uint32_t HostQueues::pop() {
  const Host host = turns_.front();
  turns_.pop_front();
  Queue& queue = queues_[host];
  queue.has_turn = false;
  const std::uint32_t document = queue.documents.top().document;
  queue.documents.pop();
  ++queue.under_way;
  ++under_way_;
  --waiting_;
  give_turn(host);
  return document;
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
