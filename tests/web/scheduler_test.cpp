// Turns, rates and rests, in virtual time.
#include "web/scheduler.hpp"

#include <algorithm>
#include <random>

#include "tests/web/fetching.hpp"
#include "web/retry.hpp"

namespace wend::web {
namespace {

using std::chrono::milliseconds;
using std::chrono::seconds;

struct Schedule {
  explicit Schedule(const Settings& settings) : scheduler(settings) {}

  void push(Owner owner, const std::string& host, unsigned count, std::uint32_t per_host = 8) {
    push(owner, host, count, Policy{.per_host = per_host});
  }
  void push(Owner owner, const std::string& host, unsigned count, const Policy& terms) {
    const auto policy = std::make_shared<Policy>(terms);
    for (unsigned i = 0; i < count; ++i) {
      scheduler.push({.owner = owner, .policy = policy, .located = "http://" + host + "/" + std::to_string(i)}, now);
    }
  }
  /// Returns how many requests went out.
  std::size_t dispatch() {
    const std::size_t before = sent.size();
    const auto send = [this](Ticket ticket, Scheduler::Slot slot) {
      sent.push_back(std::move(ticket));
      flying.push_back(slot);
      return true;
    };
    scheduler.dispatch(now, send, failed);
    return sent.size() - before;
  }
  void finish(const HostSign& sign = {HostSign::healthy}, std::size_t index = 0) {
    scheduler.release(flying.at(index), sign, now);
    flying.erase(flying.begin() + static_cast<std::ptrdiff_t>(index));
  }
  /// Sends and ends requests until none can go.
  void drain(const HostSign& sign = {HostSign::healthy}) {
    for (dispatch(); !flying.empty(); dispatch()) finish(sign);
  }
  [[nodiscard]] std::string owners() const {
    std::string digits;
    for (const Ticket& ticket : sent) digits += std::to_string(ticket.owner);
    return digits;
  }

  Scheduler scheduler;
  Instant now = Instant{} + std::chrono::hours{1};
  std::vector<Ticket> sent;
  std::vector<Scheduler::Slot> flying;
  std::vector<Settled> failed;
};

TEST(Scheduler, CountsTheRequestsThatWaitForEachOwner) {
  Schedule schedule({});
  schedule.push(1, "a", 10, 2);
  schedule.push(1, "b", 5, 2);
  schedule.push(2, "a", 1, 2);
  EXPECT_EQ(schedule.scheduler.waiting(1), 15U);
  schedule.dispatch();
  EXPECT_EQ(schedule.scheduler.waiting(1) + schedule.scheduler.waiting(2), 16 - schedule.sent.size());
  schedule.scheduler.cancel(1);
  EXPECT_EQ(schedule.scheduler.waiting(1), 0U);
  EXPECT_EQ(schedule.scheduler.waiting(3), 0U);
}

TEST(Scheduler, OwnersTakeTurnsAtAHost) {
  Schedule schedule({.per_host = 1});
  schedule.push(1, "a", 5);
  schedule.push(2, "a", 2);
  schedule.push(3, "a", 1);
  schedule.drain();
  EXPECT_EQ(schedule.owners(), "12312111");
}

TEST(Scheduler, AnOwnerWithManyHostsGetsNoMoreConnectionsThanAnother) {
  Schedule schedule({.max_connections = 6});
  for (int host = 0; host < 20; ++host) schedule.push(1, "h" + std::to_string(host), 8);
  schedule.push(2, "other", 8);
  schedule.dispatch();
  EXPECT_EQ(schedule.owners(), "121212");
}

TEST(Scheduler, TheOwnersOfAClientHaveItsShareOfTheConnectionsTogether) {
  Schedule schedule({.per_host = 100, .max_connections = 40});
  schedule.push(1, "a", 50, {.per_host = 100, .client = "many"});
  schedule.push(2, "b", 50, {.per_host = 100, .client = "many"});
  schedule.push(3, "c", 50, {.per_host = 100, .client = "large", .share = 3});
  schedule.dispatch();
  EXPECT_EQ(std::ranges::count(schedule.owners(), '1'), 5);
  EXPECT_EQ(std::ranges::count(schedule.owners(), '3'), 30);
}

TEST(Scheduler, AnOwnerWhoseRequestsHangGivesConnectionsUpDownToItsShareAndDoesNotTakeThemBack) {
  Schedule schedule({.max_connections = 4});
  schedule.push(1, "silent", 8);
  schedule.dispatch();
  schedule.push(2, "healthy", 3);
  EXPECT_EQ(schedule.scheduler.hoarder(schedule.now), std::nullopt);
  schedule.now += limits::hoarding_patience;
  EXPECT_EQ(schedule.scheduler.next_wake(), schedule.now);
  while (schedule.scheduler.hoarder(schedule.now) == 1) {
    schedule.scheduler.give_up(schedule.flying.front(), schedule.now);
    schedule.flying.erase(schedule.flying.begin());
    schedule.dispatch();
  }
  EXPECT_EQ(schedule.owners(), "111122");
  for (int i = 0; i < 3; ++i) {
    schedule.finish({HostSign::healthy}, 2);
    schedule.dispatch();
  }
  EXPECT_EQ(schedule.owners(), "1111222");
  schedule.finish();
  EXPECT_EQ(schedule.dispatch(), 3);
}

TEST(Scheduler, ARateSpacesTheRequestsOfAllOwnersToOneHostOnly) {
  Schedule schedule({.host_rate = 4});
  schedule.push(1, "a", 2);
  schedule.push(2, "a", 2);
  schedule.push(2, "b", 1);
  EXPECT_EQ(schedule.dispatch(), 2);
  EXPECT_EQ(schedule.scheduler.next_wake(), schedule.now + milliseconds{250});
  schedule.now += milliseconds{249};
  EXPECT_EQ(schedule.dispatch(), 0);
  schedule.now += seconds{10};
  EXPECT_EQ(schedule.dispatch(), 1);
}

TEST(Scheduler, RetryAfterHoldsTheHostWhichThenStartsSlowly) {
  Schedule schedule({});
  schedule.push(1, "a", 1);
  schedule.drain({.kind = HostSign::busy, .retry_after = limits::awaited_retry_after});
  schedule.push(2, "a", 9);
  schedule.now += limits::awaited_retry_after - milliseconds{1};
  EXPECT_EQ(schedule.dispatch(), 0);
  schedule.now += milliseconds{1};
  EXPECT_EQ(schedule.dispatch(), 1);
  schedule.finish();
  EXPECT_EQ(schedule.dispatch(), 2);
  EXPECT_THAT(schedule.failed, IsEmpty());
}

TEST(Scheduler, ALongerRetryAfterFailsRequestsAtOnceForADayAtMost) {
  for (const seconds asked : {limits::awaited_retry_after + seconds{1}, seconds{limits::obeyed_retry_after * 2}}) {
    Schedule schedule({.per_host = 1});
    schedule.push(1, "a", 2);
    schedule.drain({.kind = HostSign::busy, .retry_after = asked});
    ASSERT_EQ(schedule.failed.size(), 1);
    EXPECT_THAT(schedule.failed[0].response.error, HasSubstr("asked for a pause"));

    schedule.now += std::min<seconds>(asked, limits::obeyed_retry_after) - seconds{1};
    EXPECT_TRUE(schedule.scheduler.forget_quiet_hosts(schedule.now));
    schedule.push(2, "a", 1);
    EXPECT_EQ(schedule.dispatch(), 0);
    schedule.now += seconds{1};
    schedule.push(2, "a", 1);
    EXPECT_EQ(schedule.dispatch(), 1);
  }
}

TEST(Scheduler, AHostIsRestedAfterAStreakOfFailuresAndNoSooner) {
  const std::vector<std::tuple<HostSign::Kind, HostSign::Kind, unsigned>> cases{
      {HostSign::serving, HostSign::unreachable, limits::unreachable_streak},
      {HostSign::serving, HostSign::silent, limits::unreachable_streak},
      {HostSign::serving, HostSign::busy, limits::busy_streak},
      {HostSign::serving, HostSign::erring, limits::error_streak},
      {HostSign::healthy, HostSign::faulty, limits::error_streak},
      {HostSign::serving, HostSign::faulty, limits::faulty_document_streak}};
  for (const auto& [good, bad, streak] : cases) {
    Schedule schedule({.per_host = 1});
    const auto sent_of = [&](unsigned count, const HostSign& sign) {
      schedule.sent.clear();
      schedule.push(1, "a", count);
      schedule.drain(sign);
      return schedule.sent.size();
    };
    sent_of(1, {good});
    sent_of(streak - 1, {bad});
    sent_of(streak, {.kind = HostSign::erring, .first_attempt = false});
    EXPECT_EQ(sent_of(1, {good}), 1);
    EXPECT_EQ(sent_of(streak + 5, {bad}), streak);
  }
}

TEST(Scheduler, ABurstOf429sToRequestsSentTogetherCountsOnce) {
  Schedule schedule({.per_host = 100});
  schedule.push(1, "a", 101, 100);
  schedule.drain({.kind = HostSign::busy, .retry_after = seconds{1}});
  schedule.now += seconds{1};
  EXPECT_EQ(schedule.dispatch(), 1);
}

TEST(Scheduler, EachFailedProbeDoublesTheRestAndOnlyShortOnesAreWaitedFor) {
  Schedule schedule({});
  schedule.push(1, "a", limits::unreachable_streak);
  schedule.drain({HostSign::unreachable});
  for (const int rest : {1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 600, 600}) {
    schedule.failed.clear();
    schedule.now += seconds{rest} - milliseconds{1};
    schedule.push(1, "a", 1);
    EXPECT_EQ(schedule.dispatch(), 0) << rest;
    EXPECT_EQ(schedule.failed.empty(), seconds{rest} <= limits::awaited_rest) << rest;
    schedule.now += milliseconds{1};
    schedule.push(1, "a", 3);
    ASSERT_EQ(schedule.dispatch(), 1) << rest;
    schedule.drain({HostSign::unreachable});
  }
}

TEST(Scheduler, RandomTrafficKeepsEveryLimitAndLeavesNothingBehind) {
  for (unsigned seed = 0; seed < 50; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    Schedule schedule({.per_host = 3, .max_connections = 7});
    std::size_t wanted = 0;
    for (int step = 0; step < 300; ++step) {
      // Owner 1 narrows the limit, and owner 3 keeps leaving.
      const Owner owner = 1 + random() % 3;
      if (random() % 2 == 0) {
        schedule.push(owner, "h" + std::to_string(random() % 4), 2, owner == 1 ? 1 : 8);
        wanted += owner == 3 ? 0 : 2;
      } else if (!schedule.flying.empty()) {
        schedule.finish({random() % 5 == 0 ? HostSign::busy : HostSign::healthy}, random() % schedule.flying.size());
      }
      if (random() % 20 == 0) schedule.scheduler.cancel(3);
      schedule.scheduler.forget_quiet_hosts(schedule.now);
      schedule.dispatch();

      ASSERT_LE(schedule.flying.size(), 7);
      std::map<const void*, int> all, narrow;
      for (const auto& slot : schedule.flying) {
        ASSERT_LE(++all[slot.host], 3);
        ASSERT_LE(narrow[slot.host] += slot.owner == 1 ? 1 : 0, 1);
      }
    }
    schedule.drain();
    EXPECT_EQ(schedule.sent.size() - std::ranges::count(schedule.sent, 3, &Ticket::owner), wanted);
    EXPECT_FALSE(schedule.scheduler.forget_quiet_hosts(schedule.now));
  }
}

TEST(Retry, TheDelayDoublesAndIsSpreadByChance) {
  const Reply reply{.response = {.status = 503}};
  EXPECT_EQ(retry_delay(reply, {}, {.retries = 0}, 0), milliseconds{100});
  EXPECT_EQ(retry_delay(reply, {}, {.retries = 0}, 0.75), milliseconds{250});
  EXPECT_EQ(retry_delay(reply, {}, {.retries = 2}, 0.75), milliseconds{1000});
  EXPECT_EQ(retry_delay(reply, {.retry_after = seconds{60}}, {}, 0), seconds{60});
  EXPECT_EQ(retry_delay(reply, {.retry_after = seconds{61}}, {}, 0), std::nullopt);
}

}  // namespace
}  // namespace wend::web
