#pragma once

#include <cstdint>
#include <map>
#include <span>
#include "heuristics/node_messages.hpp"
#include "heuristics/random.hpp"

namespace wend::heuristics {

/// The K heaviest edges among the resources seen at one query node. When it is full, a new edge replaces one of the
/// lightest, chosen at random.
class Summary {
 public:
  explicit Summary(std::size_t capacity) : capacity_(capacity) {}

  /// The star's edges are distinct.
  void add(std::span<const Edge> star, Random& random);

  [[nodiscard]] std::uint64_t weight(const Edge& edge) const;
  [[nodiscard]] std::uint64_t resources() const { return resources_; }
  [[nodiscard]] const std::map<Edge, std::uint64_t>& edges() const { return weights_; }

 private:
  void evict(Random& random);

  std::size_t capacity_;
  std::map<Edge, std::uint64_t> weights_;
  std::uint64_t resources_ = 0;
};

}  // namespace wend::heuristics
