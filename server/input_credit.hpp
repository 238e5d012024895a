#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <utility>
#include <vector>

namespace wend::server {

/// Bounds the bytes of all messages and requests that have arrived in part. When they fill the pool, only small ones
/// are read on, and one large one at a time, so that some message always gets to its end.
class InputCredit {
 public:
  using Connection = const void*;

  explicit InputCredit(std::uint64_t pool) : pool_(pool) {}

  /// Whether the connection may read now. If not, `retry` is called when there may be room.
  bool may_read(Connection connection, std::function<void()> retry) {
    const auto found = large_.find(connection);
    if (found == large_.end() || held_ < pool_ || found->second.bytes < pool_ / 4 / large_.size()) return true;
    if (overdrawing_ == nullptr) overdrawing_ = connection;
    if (overdrawing_ != connection) found->second.retry = std::move(retry);
    return overdrawing_ == connection;
  }

  /// Says how much of a message the connection holds now; 0 when it closes.
  void hold(Connection connection, std::uint64_t bytes) {
    const auto found = large_.find(connection);
    const std::uint64_t before = found == large_.end() ? 0 : found->second.bytes;
    if (bytes <= small_bytes) bytes = 0;
    held_ += bytes - before;
    if (bytes > 0) large_[connection].bytes = bytes;
    if (bytes >= before) return;
    if (bytes == 0) large_.erase(found);
    if (overdrawing_ == connection) overdrawing_ = nullptr;
    std::vector<std::function<void()>> retries;
    for (auto& [other, holding] : large_) {
      if (holding.retry) retries.push_back(std::exchange(holding.retry, nullptr));
    }
    for (const auto& retry : retries) retry();
  }

 private:
  static constexpr std::uint64_t small_bytes = std::uint64_t{16} << 10U;

  struct Holding {
    std::uint64_t bytes = 0;
    std::function<void()> retry;
  };

  std::uint64_t pool_, held_ = 0;
  std::map<Connection, Holding> large_;
  Connection overdrawing_ = nullptr;
};

}  // namespace wend::server
