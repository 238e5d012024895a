#include "web/cache/cache.hpp"

#include <algorithm>

#include "web/limits.hpp"

namespace wend::web {

Cache::Cache(const Settings& settings, std::shared_ptr<MemoryCache> in_memory, std::function<void(std::string)> warn)
    : disk_size_(settings.cache_size), memory_(std::move(in_memory)) {
  if (!settings.cache_folder.empty()) disk_.emplace(settings.cache_folder, disk_size_, std::move(warn));
}

bool Cache::admits(std::size_t bytes) const {
  return bytes <= std::max(memory_->size(), disk_ ? disk_size_ : 0) / limits::cache_parts;
}

std::shared_ptr<const CacheEntry> Cache::find(const std::string& key) {
  if (auto remembered = memory_->find(key)) return remembered;
  auto stored = disk_ ? disk_->find(key) : std::nullopt;
  if (!stored) return nullptr;
  auto entry = std::make_shared<const CacheEntry>(std::move(*stored));
  memory_->put(key, entry);
  return entry;
}

void Cache::put(const std::string& key, CacheEntry entry) {
  put_on_disk(key, entry);
  memory_->put(key, std::make_shared<const CacheEntry>(std::move(entry)));
}

void Cache::put_on_disk(const std::string& key, const CacheEntry& entry) {
  if (disk_ && entry.heap_bytes() <= disk_size_ / limits::cache_parts) {
    disk_->put(key, entry);
  } else if (disk_) {
    disk_->erase(key);
  }
}

void Cache::erase(const std::string& key) {
  memory_->erase(key);
  if (disk_) disk_->erase(key);
}

}  // namespace wend::web
