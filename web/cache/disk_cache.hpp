#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "web/cache/entry.hpp"
#include "web/ticket.hpp"

namespace wend::web {

class Database;

/// Cache entries in an SQLite file that several processes may use at once. Whatever goes wrong with the file costs only
/// cache hits: a damaged one is set aside, and a locked or full one is done without for a while.
class DiskCache {
 public:
  /// The folder must exist. The file is opened when it is first needed.
  DiskCache(const std::string& folder, std::uint64_t capacity, std::function<void(std::string)> warn);
  ~DiskCache();

  std::optional<CacheEntry> find(std::string_view key);
  void put(std::string_view key, const CacheEntry& entry);
  void erase(std::string_view key);

 private:
  bool ready();
  void open();
  void evict();
  /// Deals with the error of the statements just run, if there was one.
  void check();
  void set_aside(const std::string& why);

  std::string file_;
  std::uint64_t capacity_;
  std::function<void(std::string)> warn_;
  std::unique_ptr<Database> database_;
  Instant unusable_until_;
};

}  // namespace wend::web
