#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include "actors/cluster/dispatch.hpp"
#include "actors/row_memory.hpp"
#include "query/admission.hpp"
#include "tests/actors/webs.hpp"

namespace wend::testing {

namespace {

using ::testing::HasSubstr;

TEST(QueryRun, ExactModeReadsTheSameDocumentsOnceEachInWhateverOrderTheyCome) {
  const MadeWeb web = Schools{.pupils = 100, .with_mentor = 0.5}.make(1);
  const Simulated first = simulate(web, MadeWeb::request(Schools::query));
  EXPECT_EQ(first.rows.size(), 100);
  EXPECT_EQ(std::set(first.requested.begin(), first.requested.end()).size(), first.requested.size());
  for (std::uint64_t seed = 2; seed < 10; ++seed) {
    const Simulated other = simulate(web, MadeWeb::request(Schools::query), seed);
    EXPECT_EQ(other.requested, first.requested) << "seed " << seed;
    EXPECT_EQ(other.rows, first.rows) << "seed " << seed;
  }
}

TEST(QueryRun, ALimitStopsTheCrawlAndLeavesTheAnswerComplete) {
  const Simulated run = simulate(Clubs{}.make(1), MadeWeb::request(Clubs::query() + " LIMIT 3"));
  EXPECT_EQ(run.rows.size(), 3);
  EXPECT_LT(run.requested.size(), 200);
  EXPECT_TRUE(run.stats().complete);
}

TEST(QueryRun, TheBudgetOfDocumentsIsKeptExactlyInEveryMode) {
  for (const auto mode : {heuristics::Mode::exact, heuristics::Mode::paper, heuristics::Mode::adaptive}) {
    protocol::QueryRequest request = MadeWeb::request(Clubs::query(), {.mode = mode});
    request.budgets.max_documents = 300;
    const Simulated run = simulate(Clubs{}.make(1), request);
    EXPECT_EQ(run.finished->ending, protocol::Ending::cut_short);
    EXPECT_EQ(run.requested.size(), 300);
    EXPECT_FALSE(run.rows.empty());
  }
}

TEST(Admission, ARequestCanNarrowTheEnginesLimitsButNeverWidenThem) {
  const protocol::EngineSettings settings{.web = {.per_host = 4}, .budgets = {.timeout = 10, .max_documents = 50}};
  const auto launch =
      query::prepare_launch({.ignore_robots = true, .budgets = {.timeout = 99, .max_documents = 5}}, settings);
  EXPECT_EQ(launch->request.budgets.timeout, 10);
  EXPECT_EQ(launch->request.budgets.max_documents, 5);
  EXPECT_EQ(launch->request.policy.per_host, 4);
  EXPECT_FALSE(launch->request.ignore_robots);
}

TEST(Admission, ABadOptionIsRefusedByName) {
  const auto refusal = [](const protocol::QueryRequest& request) {
    const auto launch = query::prepare_launch(request, {});
    return launch ? "" : launch.error().message;
  };
  for (const double recall : {0.0, -1.0, 1.01, std::nan("")}) {
    EXPECT_THAT(refusal({.pruning = {.recall = recall}}), HasSubstr("recall"));
  }
  EXPECT_EQ(refusal({.pruning = {.recall = 1}}), "");
  EXPECT_THAT(refusal({.seeds = {"file:///data.ttl"}}), HasSubstr("file:///data.ttl"));
  EXPECT_THAT(refusal({.follow = {"nosuch:link"}}), HasSubstr("nosuch:link"));
}

protocol::Rows rows_of(std::initializer_list<rdf::TermView> terms) {
  protocol::Rows rows{.count = static_cast<std::uint32_t>(terms.size())};
  for (const rdf::TermView term : terms) rows.terms.push_back(term);
  return rows;
}

TEST(RowMemory, ASecondRunGivesOnlyTheRowsAndTheRepeatsThatTheFirstDidNot) {
  const auto a = rdf::TermView::literal("a"), b = rdf::TermView::literal("b");
  actors::RowMemory memory;
  protocol::Rows first = rows_of({a, a}), second = rows_of({a, b, a, a});
  memory.sift(first, true);
  memory.begin_run();
  memory.sift(second, true);
  EXPECT_EQ(first, rows_of({a, a}));
  EXPECT_EQ(second, rows_of({b, a}));
  EXPECT_TRUE(memory.allows_another_run());
  protocol::Rows blank = rows_of({rdf::TermView::blank("b0")});
  memory.sift(blank, true);
  EXPECT_FALSE(memory.allows_another_run());
}

TEST(Dispatch, ANewMemberTakesItsShareOfTheHostsAndMovesNoOther) {
  actors::Dispatch dispatch;
  for (protocol::MemberId id = 1; id <= 3; ++id) dispatch.join(id, "worker" + std::to_string(id));
  std::vector<protocol::MemberId> before(2000);
  for (std::size_t i = 0; i < before.size(); ++i) before[i] = dispatch.owner_of("host" + std::to_string(i));
  dispatch.join(4, "worker4");
  int moved = 0;
  for (std::size_t i = 0; i < before.size(); ++i) {
    const protocol::MemberId owner = dispatch.owner_of("host" + std::to_string(i));
    EXPECT_TRUE(owner == before[i] || owner == 4);
    moved += owner == 4 ? 1 : 0;
  }
  EXPECT_NEAR(moved, 500, 80);
}

TEST(Dispatch, AHostThatMovesIsNotAskedByTwoMembersAtOnce) {
  actors::Dispatch dispatch;
  dispatch.order({.job = 1, .requests = {{1, "http://a.example/1"}}});
  EXPECT_EQ(dispatch.take_assignments().at(0).member, 0);
  dispatch.join(1, "worker");
  dispatch.order({.job = 1, .requests = {{2, "http://a.example/2"}}});
  EXPECT_TRUE(dispatch.take_assignments().empty());
  protocol::DocumentBatch batch{1, {{.response = {.id = 1}}}};
  dispatch.accept(0, batch);
  EXPECT_EQ(dispatch.take_assignments().at(0).member, 1);
}

}  // namespace

}  // namespace wend::testing
