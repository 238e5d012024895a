#include "heuristics/summary.hpp"

namespace wend::heuristics {

void Summary::add(std::span<const Edge> star, Random& random) {
  ++resources_;
  for (const Edge& edge : star) {
    if (weights_.size() == capacity_ && !weights_.contains(edge)) evict(random);
    ++weights_[edge];
  }
}

std::uint64_t Summary::weight(const Edge& edge) const {
  const auto entry = weights_.find(edge);
  return entry == weights_.end() ? 0 : entry->second;
}

void Summary::evict(Random& random) {
  auto victim = weights_.begin();
  std::size_t ties = 0;
  for (auto entry = weights_.begin(); entry != weights_.end(); ++entry) {
    if (entry->second < victim->second) ties = 0;
    if (entry->second <= victim->second && random.below(++ties) == 0) victim = entry;
  }
  weights_.erase(victim);
}

}  // namespace wend::heuristics
