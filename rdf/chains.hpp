#pragma once

#include <array>
#include <boost/unordered/unordered_flat_map.hpp>
#include <cstdint>
#include <span>
#include <vector>

#include "rdf/dictionary.hpp"
#include "rdf/hash_index.hpp"

namespace wend::rdf {

struct IdsHash {
  std::size_t operator()(std::span<const TermId> ids) const {
    std::uint64_t hash = 0;
    for (const TermId id : ids) hash = ((hash << 26U | hash >> 38U) ^ id) * 0x9E3779B97F4A7C15U;
    return hash;
  }
};

/// A hash index over the items 0, 1, 2… of a list. The items with one key form a chain, oldest first, which stays
/// valid while items are added.
template <class Key, class Hash = boost::hash<Key>>
class Chains {
 public:
  /// Files the item at position `size()`.
  void add(const Key& key) {
    const Position position = size();
    next_.push_back(nowhere);
    const auto [entry, is_new] = ends_.try_emplace(key, Ends{position, position});
    if (!is_new) next_[std::exchange(entry->second.last, position)] = position;
  }

  [[nodiscard]] Position first(const Key& key) const {
    const auto entry = ends_.find(key);
    return entry == ends_.end() ? nowhere : entry->second.first;
  }
  [[nodiscard]] Position next(Position position) const { return next_[position]; }
  [[nodiscard]] Position size() const { return static_cast<Position>(next_.size()); }

 private:
  struct Ends {
    Position first, last;
  };
  boost::unordered_flat_map<Key, Ends, Hash> ends_;
  std::vector<Position> next_;
};

}  // namespace wend::rdf
