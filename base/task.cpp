#include "base/task.hpp"

#include <exception>
#include <utility>

namespace wend {
namespace {

/// As much as a thread has.
constexpr std::size_t task_stack_size = std::size_t{8} << 20U;
constexpr std::size_t effort_between_looks = 256;

constinit thread_local Task* running_task = nullptr;
constinit thread_local std::size_t effort_since_look = 0;

}  // namespace

bool Task::resume(const memory::Account& account) {
  try {
    if (!fiber_) fiber_.emplace([this] { run_jobs(); }, task_stack_size);
    const memory::Scope scope(account);
    slice_end_ = clock_() + slice;
    running_task = this;
    fiber_->resume();
    running_task = nullptr;
  } catch (...) {
    running_task = nullptr;
    abandon();
    throw;
  }
  return !busy();
}

void Task::abandon() {
  fiber_.reset();
  job_ = nullptr;
}

void Task::run_jobs() {
  while (true) {
    job_();
    job_ = nullptr;
    fiber_->pause();
  }
}

// Never inlined: a caller that goes on on another thread must not keep the address of this thread's variables.
[[gnu::noinline]] void checkpoint(std::size_t effort) {
  effort_since_look += effort;
  if (effort_since_look < effort_between_looks) return;
  effort_since_look = 0;
  Task* const task = running_task;
  if (task == nullptr || task->clock_() < task->slice_end_) return;
  // The exceptions that are in flight, or being handled, belong to the thread.
  if (std::uncaught_exceptions() == 0 && !std::current_exception()) task->fiber_->pause();
}

}  // namespace wend
