#include "web/cache/memory_cache.hpp"

#include <algorithm>

#include "base/memory.hpp"
#include "web/limits.hpp"

namespace wend::web {

MemoryCache::MemoryCache(std::uint64_t size) : size_(std::min(size, memory::limit() / limits::memory_parts)) {}

std::shared_ptr<const CacheEntry> MemoryCache::find(const std::string& key) {
  if (size_ == 0) return nullptr;
  const std::scoped_lock lock(mutex_);
  const auto* found = entries_.find(key);
  return found == nullptr ? nullptr : *found;
}

void MemoryCache::put(const std::string& key, std::shared_ptr<const CacheEntry> entry) {
  const std::size_t bytes = entry->heap_bytes();
  if (bytes > size_ / limits::cache_parts) return erase(key);
  const std::scoped_lock lock(mutex_);
  entries_.put(key, std::move(entry), bytes);
}

void MemoryCache::erase(const std::string& key) {
  const std::scoped_lock lock(mutex_);
  entries_.erase(key);
}

}  // namespace wend::web
