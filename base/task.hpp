#pragma once

#include <chrono>
#include <cstddef>
#include <functional>
#include <optional>

#include "base/checkpoint.hpp"
#include "base/fiber.hpp"
#include "base/memory.hpp"

namespace wend {

/// Runs jobs of any length, one after the other, in slices of time. A job is ordinary code: it pauses at the first
/// `checkpoint` after its slice is over, and may go on on another thread.
class Task {
 public:
  using Clock = std::function<std::chrono::steady_clock::time_point()>;
  static constexpr std::chrono::microseconds slice{500};

  explicit Task(Clock clock) : clock_(std::move(clock)) {}

  /// The task must not be busy. The job begins with the next `resume`.
  void assign(std::function<void()> job) { job_ = std::move(job); }
  [[nodiscard]] bool busy() const { return job_ != nullptr; }
  /// Works for one slice, and charges the account for what the job allocates. True if the job has ended. Throws what
  /// the job throws, which ends it too.
  bool resume(const memory::Account& account);
  /// Unwinds a job that has paused, by an exception that is no `std::exception`.
  void abandon();

 private:
  friend void checkpoint(std::size_t effort);
  void run_jobs();

  Clock clock_;
  std::chrono::steady_clock::time_point slice_end_;
  std::function<void()> job_;
  std::optional<Fiber> fiber_;  // Last, so that it unwinds while the job still lives.
};

}  // namespace wend
