#include "base/memory.hpp"

#include <gtest/gtest.h>

#include <list>
#include <optional>
#include <thread>

#include "base/machine.hpp"
#include "tests/support/paths.hpp"

namespace wend::memory {
namespace {

constexpr std::size_t mib = std::size_t{1} << 20U;

std::string text_for(const Account& account, std::size_t size) {
  const Scope scope(account);
  std::string text(size, 'x');
  return text;
}

TEST(Account, IsChargedForSmallBlocksAndCreditedWhicheverThreadFreesThem) {
  const Account account(100 * mib);
  std::list<int> numbers;
  {
    const Scope scope(account);
    numbers.resize(10'000);
  }
  EXPECT_GE(account.used(), 10'000 * (2 * sizeof(void*) + sizeof(int)));
  std::thread([&] { numbers.clear(); }).join();
  EXPECT_EQ(account.used(), 0);
}

TEST(Account, IsNotCreditedForABlockOfOneThatHasEnded) {
  std::optional<Account> account(std::in_place, 100 * mib);
  std::optional<std::string> old = text_for(*account, mib);
  account.emplace(100 * mib);
  [[maybe_unused]] const std::string fresh = text_for(*account, 2 * mib);
  old.reset();
  EXPECT_GE(account->used(), 2 * mib);
}

TEST(Account, IsChargedByItsIdWithoutRefusalUntilItEnds) {
  std::optional<Account> account(std::in_place, mib);
  const auto text_by_id = [id = account->id()] {
    const Scope scope(id);
    return std::string(20 * mib, 'x');
  };
  [[maybe_unused]] const std::string held = text_by_id();
  EXPECT_EQ(account->shortage(), Shortage::budget);
  account.emplace(mib);
  [[maybe_unused]] const std::string late = text_by_id();
  EXPECT_EQ(account->used(), 0);
}

TEST(Account, AdoptsAText) {
  const Account first(100 * mib), second(100 * mib);
  std::optional<std::string> text = text_for(first, mib);
  second.adopt(*text);
  EXPECT_EQ(first.used(), 0);
  EXPECT_GE(second.used(), mib);
  text.reset();
  EXPECT_EQ(second.used(), 0);
}

TEST(Account, ReportsItsBudgetAndRefusesWhatWouldGoFarPastIt) {
  const Account account(4 * mib);
  [[maybe_unused]] const std::string within = text_for(account, 3 * mib);
  EXPECT_EQ(account.shortage(), Shortage::none);
  [[maybe_unused]] const std::string past = text_for(account, 2 * mib);
  EXPECT_EQ(account.shortage(), Shortage::budget);
  EXPECT_THROW(text_for(account, 20 * mib), OverBudget);

  const auto grow_in_small_steps = [&] {
    const Scope scope(account);
    const std::list<int> numbers(2 * mib);
  };
  EXPECT_THROW(grow_in_small_steps(), OverBudget);
}

TEST(ProcessLimit, StopsOnlyTheLargestAccountAndNeverTheProcessItself) {
  const Account small(1000 * mib), large(1000 * mib);
  [[maybe_unused]] const std::string few = text_for(small, 4 * mib), many = text_for(large, 8 * mib);
  EXPECT_EQ(large.shortage(), Shortage::none);
  set_limit(12 * mib);
  EXPECT_EQ(small.shortage(), Shortage::none);
  EXPECT_EQ(large.shortage(), Shortage::process);
  EXPECT_FALSE(has_room_for(mib));
  EXPECT_THROW(text_for(small, 4 * mib), std::bad_alloc);
  EXPECT_EQ(std::string(4 * mib, 'x').size(), 4 * mib);
  set_limit(0);
}

class ControlGroups : public ::testing::Test {
 protected:
  void write(const std::string& name, const std::string& text) {
    std::filesystem::create_directories(std::filesystem::path(root_.path(name)).parent_path());
    root_.write(name, text + "\n");
  }
  [[nodiscard]] ControlGroup read() const { return ControlGroup::read(root_.path()); }

 private:
  testing::ScratchFolder root_;
};

TEST_F(ControlGroups, OfVersion2GiveTheLeastLimitOnThePath) {
  write("proc/self/cgroup", "0::/system.slice/wend.service");
  write("sys/fs/cgroup/system.slice/wend.service/memory.max", "max");
  write("sys/fs/cgroup/system.slice/wend.service/cpu.max", "max 100000");
  EXPECT_FALSE(read().memory || read().cores);
  write("sys/fs/cgroup/system.slice/memory.max", "1073741824");
  write("sys/fs/cgroup/system.slice/cpu.max", "150000 100000");
  EXPECT_EQ(read().memory, 1024 * mib);
  EXPECT_EQ(read().cores, 1.5);
}

TEST_F(ControlGroups, OfVersion1AreFoundInAContainerThatSeesOnlyItsOwn) {
  write("proc/self/cgroup", "5:cpuset:/docker/1\n4:memory:/docker/1\n2:cpu,cpuacct:/docker/1");
  write("sys/fs/cgroup/memory/memory.limit_in_bytes", "536870912");
  write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "-1");
  write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000");
  EXPECT_EQ(read().memory, 512 * mib);
  EXPECT_FALSE(read().cores);
}

}  // namespace
}  // namespace wend::memory
