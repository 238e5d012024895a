#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <set>
#include "heuristics/frontier.hpp"
#include "heuristics/iri_shape.hpp"
#include "heuristics/judge.hpp"

namespace wend::heuristics {

namespace {

TEST(Summary, EvictsOneOfTheLightestEdges) {
  std::set<std::uint32_t> evicted;
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    Random random(seed);
    Summary summary(3);
    summary.add(std::vector<Edge>{{1}, {2}, {3}}, random);
    summary.add(std::vector<Edge>{{1}, {4}}, random);
    EXPECT_EQ(summary.edges().size(), 3);
    EXPECT_EQ(summary.weight({1}), 2);
    EXPECT_EQ(summary.weight({4}), 1);
    evicted.insert(summary.weight({2}) == 0 ? 2 : 3);
  }
  EXPECT_EQ(evicted.size(), 2);
}

class JudgeTest : public ::testing::Test {
 protected:
  static constexpr Edge everywhere{1}, professor{2, 10}, manager{2, 11};

  static Judge trained(const Settings& settings, int professors = 15) {
    Random random(1);
    Judge judge(settings);
    for (int i = 0; i < 20; ++i) judge.learn({{everywhere, i < professors ? professor : Edge{2, 12}}, true}, random);
    for (int i = 0; i < 200; ++i) judge.learn({{everywhere, manager}, false}, random);
    return judge;
  }

  static double share_explored(const Judge& judge, const std::vector<Edge>& star, double delta) {
    Random random(1);
    double explored = 0;
    for (int i = 0; i < 2000; ++i) explored += judge.judge({0, star}, delta, random).explore ? 1 : 0;
    return explored / 2000;
  }
};

TEST_F(JudgeTest, WhatResemblesResultsIsAlwaysExplored) {
  EXPECT_EQ(share_explored(trained({}), {everywhere, professor}, 0), 1);
}

TEST_F(JudgeTest, WhatResemblesNoResultsIsExploredWithDeltaOverE) {
  EXPECT_NEAR(share_explored(trained({.delta_divisor = 4}), {everywhere, manager}, 0.8), 0.2, 0.03);
}

TEST_F(JudgeTest, AnEdgeThatEveryResourceHasIsNoDiscriminant) {
  EXPECT_NEAR(share_explored(trained({}), {everywhere}, 0.8), 0.8, 0.03);
}

TEST_F(JudgeTest, WhatLacksTheMarkOfAllResultsIsLikeNoResults) {
  EXPECT_NEAR(share_explored(trained({.delta_divisor = 4}, 20), {everywhere}, 0.8), 0.2, 0.03);
}

TEST_F(JudgeTest, ADifferenceBelowRatioDecidesNothing) {
  EXPECT_NEAR(share_explored(trained({.ratio = 1000}), {everywhere, manager}, 0.8), 0.8, 0.03);
}

TEST_F(JudgeTest, AnEdgeThatWasEvictedFromOneSummaryDoesNotMarkTheOther) {
  Random random(1);
  Judge judge({.summary_size = 3});
  // The results have heavier edges, which leave that summary no room for one that half of all resources have.
  for (int i = 0; i < 50; ++i) judge.learn({{{5}, {6}}, true}, random);
  for (std::uint32_t i = 0; i < 400; ++i) {
    judge.learn({{i % 2 == 0 ? manager : professor, {5}, {6}, {100 + i}}, true}, random);
    judge.learn({{manager, {5}, {6}}, false}, random);
  }
  EXPECT_EQ(judge.judge({0, {manager}}, 1, random).likeness, Likeness::neither);
}

Frontier two_groups_of_a_hundred(std::size_t capacity) {
  Frontier frontier(capacity);
  for (std::uint32_t context = 0; context < 200; ++context) frontier.assign({context, context < 100 ? 1U : 2U});
  return frontier;
}

TEST(Frontier, OffersTheGroupThatHasBroughtMost) {
  Random random(1);
  Frontier frontier = two_groups_of_a_hundred(8);
  for (std::uint32_t context = 0; context < 20; ++context) {
    frontier.take(context);
    frontier.take(100 + context);
    frontier.credit({.context = context});
    frontier.credit({.context = 100 + context, .rows = 1});
  }
  const std::vector<Offer> offers = frontier.offer(30, 0.5, random);
  EXPECT_EQ(offers.size(), 30);
  EXPECT_THAT(offers, ::testing::Each(::testing::Field(&Offer::context, ::testing::Ge(120))));
}

TEST(Frontier, KeepsNoMoreThanKGroupsAndLosesNoLookUp) {
  Random random(1);
  Frontier frontier = two_groups_of_a_hundred(1);
  EXPECT_EQ(frontier.size(), 1);
  EXPECT_EQ(frontier.offer(500, 1, random).size(), 200);
}

TEST(Frontier, ASampleTakesSomeOfEveryGroup) {
  Random random(1);
  Frontier frontier = two_groups_of_a_hundred(8);
  frontier.assign({200, 3});
  std::map<std::uint32_t, int> drawn;
  for (const Draw& draw : frontier.draw(random)) drawn[draw.context / 100] += draw.position < 0.1F ? 1 : 0;
  EXPECT_EQ(drawn, (std::map<std::uint32_t, int>{{0, 10}, {1, 10}, {2, 1}}));
}

TEST(IriShape, NumbersAndHashesAreBlanked) {
  EXPECT_EQ(shape_of("http://a.example/Department12/Student7"), "a.example/Department#/Student#");
  EXPECT_EQ(shape_of("https://a.example/id/9f3a61c0b2de#it"), "a.example/id/*/it");
  EXPECT_EQ(generic_shape(shape_of("http://a.example/resource/Berlin")), "a.example/resource/*");
}

}  // namespace

}  // namespace wend::heuristics
