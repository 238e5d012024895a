#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

namespace wend::rdf {

/// A place in a list that only grows.
using Position = std::uint32_t;
inline constexpr Position nowhere = std::numeric_limits<Position>::max();

/// Finds an item of a list by its hash, of which the upper half must be well mixed. The items stay in the list.
///
/// Loading triples waits mostly for memory. Unlike a library's hash table, this one lets a caller ask for the slots of
/// many items at once, so that those waits overlap. It uses linear probing.
class HashIndex {
 public:
  /// The position of the item with this hash for which `is_it(position)` holds, or `nowhere`.
  [[nodiscard]] Position find(std::uint64_t hash, const std::predicate<Position> auto& is_it) const {
    if (slots_.empty()) return nowhere;
    const std::uint32_t upper = upper_half(hash);
    std::size_t at = home_of(upper);
    while (slots_[at].position != nowhere && (slots_[at].hash != upper || !is_it(slots_[at].position))) at = after(at);
    return slots_[at].position;
  }

  /// The position that `find` would look at first, or `nowhere`.
  [[nodiscard]] Position candidate(std::uint64_t hash) const {
    return find(hash, [](Position /*any*/) { return true; });
  }

  /// Has the processor start to load the slot of this hash.
  void prefetch(std::uint64_t hash) const { __builtin_prefetch(slots_.data() + home_of(upper_half(hash))); }

  /// For an item that `find` has not found.
  void add(std::uint64_t hash, Position position) {
    if (4 * size_ >= 3 * slots_.size()) grow();
    place({upper_half(hash), position});
    ++size_;
  }

 private:
  struct Slot {
    std::uint32_t hash = 0;
    Position position = nowhere;
  };

  static std::uint32_t upper_half(std::uint64_t hash) { return static_cast<std::uint32_t>(hash >> 32U); }
  [[nodiscard]] std::size_t home_of(std::uint32_t hash) const { return std::uint64_t{hash} * slots_.size() >> 32U; }
  [[nodiscard]] std::size_t after(std::size_t at) const { return (at + 1) & (slots_.size() - 1); }

  void place(Slot slot) {
    std::size_t at = home_of(slot.hash);
    while (slots_[at].position != nowhere) at = after(at);
    slots_[at] = slot;
  }

  void grow() {
    constexpr std::size_t fewest_slots = 16;
    const std::size_t count = slots_.empty() ? fewest_slots : 2 * slots_.size();
    for (const Slot slot : std::exchange(slots_, std::vector<Slot>(count))) {
      if (slot.position != nowhere) place(slot);
    }
  }

  std::vector<Slot> slots_;  ///< Their number is a power of two.
  std::size_t size_ = 0;
};

}  // namespace wend::rdf
