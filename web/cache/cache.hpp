#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "web/cache/disk_cache.hpp"
#include "web/cache/entry.hpp"
#include "web/cache/memory_cache.hpp"
#include "web/settings.hpp"

namespace wend::web {

/// The cache in memory in front of the cache on disk. Either may be absent.
class Cache {
 public:
  Cache(const Settings& settings, std::shared_ptr<MemoryCache> in_memory, std::function<void(std::string)> warn);

  [[nodiscard]] bool enabled() const { return memory_->size() > 0 || disk_; }
  [[nodiscard]] bool has_disk() const { return disk_.has_value(); }
  /// False if a body of this size would not be kept.
  [[nodiscard]] bool admits(std::size_t bytes) const;
  /// Null if there is none. The entry may be stale.
  std::shared_ptr<const CacheEntry> find(const std::string& key);
  /// Replaces the key's entry, or only removes it if the new one is too large to keep.
  void put(const std::string& key, CacheEntry entry);
  void put_on_disk(const std::string& key, const CacheEntry& entry);
  void erase(const std::string& key);

 private:
  std::uint64_t disk_size_;
  std::shared_ptr<MemoryCache> memory_;
  std::optional<DiskCache> disk_;
};

}  // namespace wend::web
