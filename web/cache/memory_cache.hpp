#pragma once

#include <cstdint>
#include <memory>
#include <mutex>
#include <string>

#include "base/lru.hpp"
#include "web/cache/entry.hpp"

namespace wend::web {

/// The cache in memory. The fetchers of a process share one, so that a single host can fill it.
class MemoryCache {
 public:
  /// It takes less than `size` where the process's memory limit asks for that.
  explicit MemoryCache(std::uint64_t size);

  [[nodiscard]] std::uint64_t size() const { return size_; }
  /// Null if there is none.
  std::shared_ptr<const CacheEntry> find(const std::string& key);
  /// Replaces the key's entry, or only removes it if the new one is too large to keep.
  void put(const std::string& key, std::shared_ptr<const CacheEntry> entry);
  void erase(const std::string& key);

 private:
  const std::uint64_t size_;
  std::mutex mutex_;
  Lru<std::shared_ptr<const CacheEntry>> entries_{size_};
};

}  // namespace wend::web
