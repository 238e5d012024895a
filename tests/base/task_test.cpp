#include "base/task.hpp"

#include <gtest/gtest.h>

#include <stdexcept>
#include <string>
#include <thread>

namespace wend {
namespace {

/// Each look at its clock finds the slice over.
class Tasks : public ::testing::Test {
 protected:
  std::chrono::steady_clock::time_point now;
  memory::Account account{std::uint64_t{1} << 30U};
  Task task{[this] { return now += Task::slice; }};
};

TEST_F(Tasks, PauseAtCheckpointsAndGoOnOnAnotherThread) {
  int steps = 0;
  task.assign([&] {
    for (; steps < 2; ++steps) checkpoint(great_effort);
  });
  EXPECT_FALSE(task.resume(account));
  std::thread([&] { EXPECT_FALSE(task.resume(account)); }).join();
  EXPECT_EQ(steps, 1);
  EXPECT_TRUE(task.resume(account));
}

TEST_F(Tasks, UnwindWhenAbandonedAlsoFromWithinAnotherFiber) {
  const auto inner_stack = std::size_t{1} << 20U;
  task.assign([&] {
    Fiber inner(
        [] {
          const std::string held(100'000, 'x');
          while (!held.empty()) checkpoint();
        },
        inner_stack);
    inner.resume();
  });
  EXPECT_FALSE(task.resume(account));
  EXPECT_FALSE(task.resume(account));
  EXPECT_GE(account.used(), 100'000);
  task.abandon();
  EXPECT_LT(account.used(), 1000);
}

TEST_F(Tasks, TakeAnotherJobAfterOneHasThrown) {
  task.assign([] { throw std::runtime_error("no"); });
  EXPECT_THROW(task.resume(account), std::runtime_error);
  bool ran = false;
  task.assign([&] { ran = true; });
  EXPECT_TRUE(task.resume(account));
  EXPECT_TRUE(ran);
}

}  // namespace
}  // namespace wend
