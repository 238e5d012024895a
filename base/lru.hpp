#pragma once

#include <cstdint>
#include <list>
#include <string>
#include <string_view>
#include <unordered_map>

namespace wend {

/// A map of bounded size in bytes, which forgets what was used least recently.
template <class Value>
class Lru {
 public:
  explicit Lru(std::uint64_t capacity) : capacity_(capacity) {}

  /// The pointer lasts until the next `put` or `erase`.
  Value* find(std::string_view key) {
    const auto found = index_.find(key);
    if (found == index_.end()) return nullptr;
    items_.splice(items_.begin(), items_, found->second);
    return &found->second->value;
  }

  /// `heap_bytes` is what the value holds beyond its own size.
  void put(std::string key, Value value, std::uint64_t heap_bytes) {
    constexpr std::uint64_t node_bytes = 128;
    erase(key);
    const std::uint64_t bytes = heap_bytes + key.size() + sizeof(Item) + node_bytes;
    items_.push_front({std::move(key), std::move(value), bytes});
    index_.emplace(items_.front().key, items_.begin());
    size_ += bytes;
    while (size_ > capacity_) erase(items_.back().key);
  }

  void erase(std::string_view key) {
    const auto found = index_.find(key);
    if (found == index_.end()) return;
    const auto item = found->second;
    size_ -= item->bytes;
    index_.erase(found);
    items_.erase(item);
  }

 private:
  struct Item {
    std::string key;
    Value value;
    std::uint64_t bytes;
  };

  std::uint64_t capacity_;
  std::uint64_t size_ = 0;
  std::list<Item> items_;
  std::unordered_map<std::string_view, typename std::list<Item>::iterator> index_;
};

}  // namespace wend
