#pragma once

#include <deque>
#include <map>
#include <variant>

#include "base/task.hpp"
#include "query/run.hpp"

namespace wend::query {

/// A `QueryRun` that never holds its thread for long, whatever one of its steps has to do. A step pauses at its
/// checkpoints, and messages wait until it is over. One that outlasts the query's budgets or its cancel is unwound.
class SlicedRun {
 public:
  SlicedRun(protocol::Launch launch, SharedState shared, Outbox& outbox, Task::Clock clock,
            std::chrono::system_clock::time_point date);

  // After each of these, `work` must be called until it has no more to do.
  void deliver(protocol::DocumentBatch batch) { inbox_.emplace_back(std::move(batch)); }
  void decided(heuristics::Decision decision) { inbox_.emplace_back(std::move(decision)); }
  void grant(protocol::Grant grant) { inbox_.emplace_back(grant); }
  void cancel() { is_cancelled_ = true; }
  /// Has the statistics sent if they have changed. To be called a few times a second.
  void tick() { has_tick_ = true; }

  /// Works for one slice of time. True if there is more to do.
  bool work();

  /// Whether it has worked for so long that it must wait its turn among other such queries.
  [[nodiscard]] bool is_heavy() const { return worked_ > light_work; }
  [[nodiscard]] const QueryRun& run() const { return run_; }

 private:
  using Message = std::variant<protocol::DocumentBatch, heuristics::Decision, protocol::Grant>;
  static constexpr std::chrono::milliseconds light_work{10};

  void take_steps();
  void take_messages();
  void take(protocol::DocumentBatch& batch);
  void take(const heuristics::Decision& decision) { run_.decided(decision); }
  void take(protocol::Grant grant) { run_.grant(grant); }
  void interrupt(memory::Shortage shortage);

  Outbox& outbox_;
  Task::Clock clock_;
  QueryRun run_;
  std::deque<Message> inbox_;
  std::map<protocol::JobId, std::uint64_t> unreported_;  ///< Bytes of documents, for the next `Consumed`.
  bool is_cancelled_ = false, has_passed_cancel_ = false, has_tick_ = false, has_more_ = true;
  Time::duration worked_{}, worked_overdue_{};
  Task task_{clock_};  // Last, so that it unwinds while all else still lives.
};

}  // namespace wend::query
