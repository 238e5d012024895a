#include "web/cache/cache.hpp"

#include <algorithm>

#include "web/limits.hpp"

namespace wend::web {

Cache::Cache(const Settings& settings, std::function<void(std::string)> warn)
    : memory_size_(settings.memory_cache_size), disk_size_(settings.cache_size), memory_(memory_size_) {
  if (!settings.cache_folder.empty()) disk_.emplace(settings.cache_folder, disk_size_, std::move(warn));
}

bool Cache::admits(std::size_t bytes) const {
  return bytes <= std::max(memory_size_, disk_ ? disk_size_ : 0) / limits::cache_parts;
}

std::shared_ptr<const CacheEntry> Cache::find(const std::string& key) {
  if (const auto* remembered = memory_.find(key)) return *remembered;
  auto stored = disk_ ? disk_->find(key) : std::nullopt;
  if (!stored) return nullptr;
  auto entry = std::make_shared<const CacheEntry>(std::move(*stored));
  remember(key, entry);
  return entry;
}

void Cache::put(const std::string& key, CacheEntry entry) {
  put_on_disk(key, entry);
  remember(key, std::make_shared<const CacheEntry>(std::move(entry)));
}

void Cache::put_on_disk(const std::string& key, const CacheEntry& entry) {
  if (disk_ && entry.heap_bytes() <= disk_size_ / limits::cache_parts) {
    disk_->put(key, entry);
  } else if (disk_) {
    disk_->erase(key);
  }
}

void Cache::erase(const std::string& key) {
  memory_.erase(key);
  if (disk_) disk_->erase(key);
}

void Cache::remember(const std::string& key, std::shared_ptr<const CacheEntry> entry) {
  const std::size_t bytes = entry->heap_bytes();
  if (bytes <= memory_size_ / limits::cache_parts) {
    memory_.put(key, std::move(entry), bytes);
  } else {
    memory_.erase(key);
  }
}

}  // namespace wend::web
