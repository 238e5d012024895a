#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "heuristics/memory.hpp"

namespace wend::query {

/// What the queries of one process have learned about hosts. It may be used from any thread.
///
/// With a folder, it lasts in a file there, which several processes may share. The file starts with a version, and each
/// line has a checksum. What cannot be read or written is forgotten, and fails no query.
class FactStore {
 public:
  using Clock = std::chrono::system_clock;

  static constexpr std::size_t most_facts = 4096;  ///< Past that, the oldest go.
  static constexpr std::size_t longest_fact = 2048;
  static constexpr std::chrono::days lifetime{7};
  static constexpr const char* file_name = "pruning-memory";

  /// With an empty folder, nothing is written to disk.
  explicit FactStore(const std::string& folder = {});
  /// Writes what is not on disk yet.
  ~FactStore();

  [[nodiscard]] std::optional<heuristics::Fact> find(const std::string& key, Clock::time_point now) const;
  void add(std::vector<heuristics::Fact> facts, Clock::time_point now);

 private:
  struct Entry {
    heuristics::Fact fact;
    std::int64_t learned_at = 0;  ///< Seconds since 1970.
  };

  /// Takes those of the file's facts that are newer than its own.
  void load();
  void save();
  void keep(Entry entry);
  void trim();

  std::filesystem::path file_;
  mutable std::mutex mutex_;
  std::map<std::string, Entry> entries_;
  std::optional<Clock::time_point> saved_at_;
  bool has_unsaved_ = false;
};

}  // namespace wend::query
