// Bodies wait for room, and connections go to those who have too few.
#include <thread>

#include "tests/web/fetching.hpp"
#include "web/body_credit.hpp"

namespace wend::web {
namespace {

constexpr std::uint64_t one_mib = std::uint64_t{1} << 20U;

std::string comments_of(std::size_t size) { return a_triple + std::string(size, '#'); }

TEST(BodyCredit, OneClaimOfAnOwnerOverdrawsAndTheNextOnlyWhenItsBodyIsConsumed) {
  BodyCredit credit(100 * one_mib);
  BodyCredit::Claim first{1, 2 * one_mib, 10 * one_mib}, second = first;
  for (BodyCredit::Claim* claim : {&first, &second}) {
    credit.open(*claim);
    EXPECT_TRUE(credit.may_grow(*claim));
    credit.resize(*claim, 3 * one_mib / 2);
  }
  EXPECT_TRUE(credit.may_grow(first));
  EXPECT_FALSE(credit.may_grow(second));
  credit.close(first);
  credit.hold(1, 10 * one_mib);
  EXPECT_THAT(credit.take_woken(), IsEmpty());
  EXPECT_TRUE(credit.is_full(1, 2 * one_mib));
  EXPECT_FALSE(credit.is_full(2, 2 * one_mib));
  credit.consumed(1, 10 * one_mib);
  EXPECT_THAT(credit.take_woken(), ElementsAre(&second));
}

TEST(BodyCredit, OwnersTakeTurnsWhenThePoolHasOneOverdraft) {
  BodyCredit credit(10 * one_mib);
  BodyCredit::Claim first{1, one_mib, 10 * one_mib}, again = first, other{2, one_mib, 10 * one_mib};
  for (BodyCredit::Claim* claim : {&first, &again, &other}) {
    credit.open(*claim);
    credit.resize(*claim, one_mib);
    EXPECT_EQ(credit.may_grow(*claim), claim == &first);
  }
  credit.close(first);
  credit.hold(1, 10 * one_mib);
  EXPECT_THAT(credit.take_woken(), IsEmpty());
  credit.consumed(1, 10 * one_mib);
  EXPECT_THAT(credit.take_woken(), ElementsAre(&other));
}

TEST(FlowControl, ATransferWaitsForRoomLongerThanItsTimeOutAndHoldsUpNoOtherOwner) {
  const HttpServer site(always(HttpReply::turtle(comments_of(3 * one_mib))));
  Fetching web({.document_timeout = 3, .retries = 0});
  const std::uint32_t a = web.submit({.url = site.url("/a")}, {.body_room = 1});
  const std::uint32_t b = web.submit({.url = site.url("/b")}, {.body_room = 1});
  ASSERT_TRUE(eventually([&] { return web.has_response(a) || web.has_response(b); }));
  EXPECT_EQ(web.await(web.submit({.url = site.url("/c")}, {.body_room = 1}, 2)).status, 200);
  std::this_thread::sleep_for(std::chrono::milliseconds(3200));
  ASSERT_NE(web.has_response(a), web.has_response(b));
  web.consumed(1, comments_of(3 * one_mib).size());
  for (const std::uint32_t id : {a, b}) {
    EXPECT_TRUE(web.await(id).body == comments_of(3 * one_mib)) << web.await(id).error;
    EXPECT_EQ(web.await(id).requests, 1);
  }
}

TEST(FlowControl, ATransferThatHasWaitedStillTimesOut) {
  HttpServer site(always(HttpReply::turtle(comments_of(4 * one_mib))));
  site.route("/1", HttpReply{.body = comments_of(4 * one_mib),
                             .delay = std::chrono::milliseconds(200),
                             .cut_after = 3 * one_mib,
                             .linger = testing::patience});
  Fetching web({.document_timeout = 2, .retries = 0});
  const std::uint32_t whole = web.submit({.url = site.url("/0")}, {.body_room = 1});
  const std::uint32_t stalled = web.submit({.url = site.url("/1")}, {.body_room = 1});
  std::this_thread::sleep_for(std::chrono::milliseconds(400));
  ASSERT_TRUE(eventually([&] { return web.has_response(whole) || web.has_response(stalled); }));
  web.consumed(1, 8 * one_mib);
  EXPECT_EQ(web.await(stalled).outcome, Outcome::timed_out);
}

TEST(FlowControl, TheCacheGivesAnOwnerNoMoreThanItHasRoomFor) {
  const HttpServer site(always({.body = comments_of(one_mib), .headers = {{"Cache-Control", "max-age=600"}}}));
  Fetching web({.memory_cache_size = 64 * one_mib});
  web.get(site.url("/a"));
  web.await(web.submit({.url = site.url("/a")}, {.body_room = 1}, 2));
  const std::uint32_t second = web.submit({.url = site.url("/a")}, {.body_room = 1}, 2);
  web.get(site.url("/a"));
  EXPECT_FALSE(web.has_response(second));
  web.consumed(2, 2 * one_mib);
  EXPECT_EQ(web.await(second).cache, CacheUse::fresh);
}

TEST(FlowControl, ARequestThatGivesItsConnectionUpIsSentAgainAndCostsNoRetry) {
  Gate gate;
  const HttpServer silent(gate.before(HttpReply::turtle(a_triple))), healthy(always(HttpReply::turtle(a_triple)));
  Fetching web({.max_connections = 2, .retries = 0});
  const std::uint32_t a = web.submit({.url = silent.url("/a")}), b = web.submit({.url = silent.url("/b")});
  ASSERT_TRUE(eventually([&] { return silent.in_flight() == 2; }));
  EXPECT_EQ(web.await(web.submit({.url = healthy.url("/c")}, {}, 2)).body, a_triple);
  EXPECT_FALSE(web.has_response(a) || web.has_response(b));
  gate.open();
  EXPECT_EQ(web.await(a).body + web.await(b).body, a_triple + a_triple);
  EXPECT_EQ(web.await(a).requests + web.await(b).requests, 3);
}

}  // namespace
}  // namespace wend::web
