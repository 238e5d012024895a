#pragma once

#include <chrono>
#include <memory>
#include <optional>

#include "actors/engine.hpp"
#include "cli/signals.hpp"

namespace wend::cli {

/// A query whose events are pulled, on one thread. Taking rows grants credit for as many more, so a slow reader slows
/// the crawl. A stop signal cancels the query.
class EventStream {
 public:
  EventStream(actors::Engine& engine, protocol::QueryRequest request, StopSignal& stop);
  ~EventStream();
  EventStream(const EventStream&) = delete;
  EventStream& operator=(const EventStream&) = delete;

  /// Empty if none comes within `patience`.
  std::optional<protocol::Event> next(std::chrono::milliseconds patience);
  /// Whether `next` would have to wait.
  [[nodiscard]] bool idle() const;
  void cancel() { query_->cancel(); }

 private:
  struct Queue;

  std::shared_ptr<Queue> queue_;  ///< Shared with the listener, which may outlive the query.
  std::unique_ptr<actors::RunningQuery> query_;
  StopSignal& stop_;
  std::uint64_t rows_taken_ = 0, bytes_taken_ = 0;  ///< Since the last grant.
};

}  // namespace wend::cli
