#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include "heuristics/random.hpp"
#include "tests/actors/trial.hpp"
#include "tests/actors/webs.hpp"

namespace wend::testing {

namespace {

using heuristics::Reason;
using heuristics::Settings;
using ::testing::Contains;
using ::testing::Each;
using ::testing::Field;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

auto has_verdict(const char* verdict) { return Field(&heuristics::HypothesisReport::verdict, verdict); }

TEST(BothEnds, AConstantsDocumentStandsInForThoseThatLinkToIt) {
  const Trial trial(People{}.make(1), People::star);
  const Simulated run = trial.run(adaptive);
  EXPECT_EQ(run.rows, trial.exact.rows);
  EXPECT_GT(run.savings(trial.exact), 0.75);
  EXPECT_EQ(run.stats().pruning.constants_read, 1);
  EXPECT_THAT(run.stats().pruning.hypotheses, Contains(has_verdict("verified")));
  EXPECT_GT(pruned_for(run, Reason::incoming_links), 700);
  EXPECT_FALSE(run.stats().complete);
  EXPECT_LT(trial.run(without(&Settings::constants)).savings(trial.exact), 0.1);
  EXPECT_LT(trial.run(without(&Settings::incoming_links)).savings(trial.exact), 0.6);
}

TEST(BothEnds, APatternIsReadFromItsSmallerEnd) {
  const Trial trial(People{}.make(1), People::chain);
  const Simulated run = trial.run(adaptive);
  EXPECT_EQ(run.rows, trial.exact.rows);
  EXPECT_GT(run.savings(trial.exact), 0.75);
  EXPECT_GT(pruned_for(run, Reason::far_end), 700);
  EXPECT_GT(run.savings(trial.run(without(&Settings::both_ends))), 0.4);
}

TEST(BothEnds, AFarEndThatIsTheLargerOneIsLeftUnread) {
  const Trial trial(People{.people = 150, .towns = 1500, .lands = 2}.make(1), People::chain);
  const Simulated run = trial.run(adaptive);
  EXPECT_EQ(run.stats().pruning.far_end_documents, 0);
  EXPECT_GT(run.savings(trial.exact), -0.1);
}

TEST(BothEnds, TheBranchesOfAUnionEachKeepTheirCandidates) {
  const Trial trial(People{}.make(1),
                    "SELECT * { <list> :has ?person { ?person :plays <game0> } UNION { ?person :plays <game1> }"
                    " ?person :keeps ?pet }");
  const Simulated run = trial.run(adaptive);
  EXPECT_GE(run.recall(trial.exact), 0.95);
  EXPECT_GT(run.savings(trial.exact), 0.5);
}

TEST(BothEnds, ABranchWithNoFarEndKeepsEveryLookUp) {
  const Trial trial(People{}.make(1),
                    "SELECT * { <list> :has ?person { ?person :plays <game0> } UNION { ?person ?says <pet7> } }");
  EXPECT_EQ(pruned_for(trial.run(adaptive), Reason::incoming_links), 0);
}

TEST(BothEnds, RowsThroughBlankNodesAreNotRuledOut) {
  MadeWeb web = People{}.make(1);
  for (int i = 0; i < 1000; i += 10) web.say("person" + std::to_string(i), ":born [ :in <land0> ]");
  const Trial trial(web, "SELECT ?person { <list> :has ?person . ?person :born ?town . ?town :in <land0> }");
  EXPECT_GE(trial.run(adaptive).recall(trial.exact), 0.95);
}

TEST(BothEnds, AHostThatListsOnlySomeIncomingLinksIsFoundOut) {
  for (const char* query : {People::star, People::chain}) {
    for (std::uint64_t seed = 1; seed <= 4; ++seed) {
      const Trial trial(People{.listed = 0.85}.make(seed), query);
      const Simulated run = trial.run(adaptive, seed);
      EXPECT_GE(run.recall(trial.exact), 0.95) << query << ", seed " << seed;
      EXPECT_THAT(run.stats().pruning.hypotheses, Each(Not(has_verdict("verified")))) << query << ", seed " << seed;
    }
  }
}

TEST(BothEnds, AListThatIsCutIsFoundOutThoughShorterOnesAreWhole) {
  for (std::uint64_t seed = 1; seed <= 4; ++seed) {
    MadeWeb web = People{.games = 30}.make(seed);
    for (int i = 0; i < 120; ++i) {
      const std::string person = "person" + std::to_string(i);
      i < 100 ? web.link(person, "plays", "chess") : web.link_unlisted(person, "plays", "chess");
    }
    const Trial trial(web, "SELECT ?person { <list> :has ?person . ?person :plays <chess> }");
    const Simulated run = trial.run(adaptive, seed);
    EXPECT_GE(run.recall(trial.exact), 0.95) << "seed " << seed;
    EXPECT_THAT(run.stats().pruning.hypotheses, Each(Not(has_verdict("verified")))) << "seed " << seed;
  }
}

TEST(BothEnds, WithOutgoingLinksOnlyItCostsTheConstantAndNoMore) {
  const Trial trial(People{.listed = 0}.make(1), People::chain);
  const Simulated run = trial.run(adaptive);
  EXPECT_GE(run.recall(trial.exact), 0.95);
  EXPECT_THAT(run.stats().pruning.hypotheses, IsEmpty());
  EXPECT_LE(run.stats().requests, trial.exact.stats().requests + 2);  // And the vocabulary.
}

/// Programs need parts, which need others. Only a few lead to <rare>, and many to <common>.
MadeWeb programs() {
  heuristics::Random random(1);
  MadeWeb web;
  for (int i = 0; i < 600; ++i) {
    const std::string number = std::to_string(i);
    web.link("list", "has", "program" + number);
    web.link("program" + number, "needs", "part" + number);
    web.link("part" + number, "needs", i % 40 == 0 ? "rare" : "base" + std::to_string(random.below(8)));
    if (i % 10 != 0) web.link("program" + number, "needs", "common");
  }
  return web;
}

TEST(Paths, APathIsWalkedBackFromARareEnd) {
  const Trial trial(programs(), "SELECT ?program { <list> :has ?program . ?program :needs+ <rare> }");
  const Simulated run = trial.run(adaptive);
  EXPECT_EQ(run.rows, trial.exact.rows);
  EXPECT_GT(run.savings(trial.exact), 0.7);
  const Simulated off = trial.run(without(&Settings::paths));
  EXPECT_LE(off.savings(trial.exact), 0);
  EXPECT_THAT(off.stats().pruning.not_pruned, Contains(HasSubstr("inside paths")));
}

TEST(Paths, WhatCouldOnlyRepeatADistinctRowIsLeftOut) {
  const Trial trial(programs(), "SELECT DISTINCT ?program { <list> :has ?program . ?program :needs+ <common> }");
  const Simulated run = trial.run(adaptive);
  EXPECT_EQ(run.rows, trial.exact.rows);
  EXPECT_GT(pruned_for(run, Reason::duplicate), 300);
  EXPECT_EQ(pruned_for(trial.run(without(&Settings::duplicates)), Reason::duplicate), 0);
}

TEST(Paths, TheAuditPrunesTheLastStepsOfAPath) {
  const Trial trial(Clubs{.members = 1500, .items = 3}.make(1),
                    "SELECT ?item { <root> (:club|:member|:item)+ ?item . ?item a :Good }");
  const Simulated run = trial.run(adaptive);
  EXPECT_GE(run.recall(trial.exact), 0.95);
  EXPECT_GT(run.savings(trial.exact), 0.2);
}

TEST(Paths, ThePromiseHoldsWhereAFewBranchesHoldManyRows) {
  for (std::uint64_t seed = 1; seed <= 5; ++seed) {
    heuristics::Random random(seed);
    MadeWeb web(false);
    std::vector<bool> is_good{false};
    for (std::size_t i = 1; i < 1200; ++i) {
      const std::size_t parent = random.below(i);
      is_good.push_back(is_good[parent] || random.with_chance(0.03));
      web.link("kind" + std::to_string(parent), "narrower", "kind" + std::to_string(i));
      web.say("kind" + std::to_string(i), is_good[i] ? "a :Good" : "a :Poor");
    }
    const Trial trial(web, "SELECT ?kind { <kind0> :narrower* ?kind . ?kind a :Good }");
    EXPECT_GE(trial.run(adaptive, seed).recall(trial.exact), 0.95) << "seed " << seed;
  }
}

TEST(LateOptional, AnOptionalIsLookedUpOnlyForRowsThatLaterPatternsKeep) {
  const Trial trial(People{}.make(1),
                    "SELECT * { <list> :has ?person OPTIONAL { ?person :keeps ?pet . ?pet :name ?name }"
                    " MINUS { ?person :born <town1> } ?person :plays <game0> }");
  const Simulated run = trial.run(adaptive);
  EXPECT_EQ(run.rows, trial.exact.rows);
  EXPECT_GT(run.savings(trial.exact), 0.7);
  EXPECT_EQ(run.stats().pruning.operators_deferred, 2);
  EXPECT_THAT(run.stats().pruning.not_pruned, Contains(HasSubstr("?pet :name ?name: a missed match")));
  EXPECT_LE(trial.run(without(&Settings::late_optional)).savings(trial.exact), 0);
}

TEST(LateOptional, OneWhoseVariableALaterPatternUsesStaysInPlace) {
  const Trial trial(People{.people = 40}.make(1),
                    "SELECT * { <list> :has ?person OPTIONAL { ?person :born ?it } ?person :plays ?it }");
  const Simulated run = trial.run(adaptive);
  EXPECT_EQ(run.stats().pruning.operators_deferred, 0);
  EXPECT_THAT(run.rows, IsEmpty());
}

TEST(Pruning, AQueryThatCannotBePrunedSaysWhy) {
  const Trial trial(People{.people = 40}.make(1), std::string(People::chain) + " ORDER BY ?town LIMIT 3");
  const Simulated run = trial.run(adaptive);
  EXPECT_THAT(run.warnings,
              Contains(Field(&protocol::Warning::message, HasSubstr("which rows LIMIT or OFFSET keeps"))));
  EXPECT_THAT(run.plan.steps.back().not_pruned_because, HasSubstr("LIMIT"));
}

TEST(RowsFirst, UnderLimitNoHypothesisIsVerifiedAndTheAnswerIsComplete) {
  const Trial trial(People{}.make(1), std::string(People::star) + " LIMIT 50");
  const Simulated run = trial.run(adaptive);
  EXPECT_EQ(run.rows.size(), 50);
  EXPECT_LT(run.stats().requests, 25);
  EXPECT_TRUE(run.stats().complete);
}

TEST(RowsFirst, UnderABudgetTheLastNodeGoesBeforeTheHubs) {
  const MadeWeb web = Clubs{.clubs = 80, .members = 8000, .keen = 0, .good_if_not = 0.5}.make(1);
  const auto rows_within_budget = [&](const Settings& settings) {
    protocol::QueryRequest request = MadeWeb::request(Clubs::query(), settings);
    request.budgets.max_documents = 160;
    return simulate(web, request).rows.size();
  };
  EXPECT_GT(rows_within_budget(adaptive), rows_within_budget(without(&Settings::rows_first)) + 5);
}

TEST(Shortcuts, TheTargetsOfALargeShortcutCompeteInGroups) {
  heuristics::Random random(1);
  MadeWeb web;
  for (int i = 0; i < 900; ++i) {
    const std::string tutor = (i < 30 ? "master" : "tutor") + std::to_string(i);
    web.link("school", "staff", tutor);
    web.say(tutor, i < 30 ? ":subject 'chess'" : ":subject 'music'");
  }
  for (int i = 0; i < 3000; ++i) {
    const std::size_t mentor = random.with_chance(0.2) ? random.below(30) : 30 + random.below(870);
    web.link("school", "pupil", "pupil" + std::to_string(i));
    web.link("pupil" + std::to_string(i), "mentor", (mentor < 30 ? "master" : "tutor") + std::to_string(mentor));
  }
  web.link("root", "school", "school");
  const Trial trial(web, Schools::of_chess_mentors);
  double with = 0, without_them = 0;
  for (std::uint64_t seed = 1; seed <= 3; ++seed) {
    const Simulated run = trial.run(adaptive, seed);
    EXPECT_GE(run.recall(trial.exact), 0.95);
    EXPECT_GT(run.stats().pruning.shortcut_targets, 0);
    with += static_cast<double>(run.stats().requests);
    without_them += static_cast<double>(trial.run(without(&Settings::large_shortcuts), seed).stats().requests);
  }
  EXPECT_LT(with, 0.9 * without_them);
}

}  // namespace

}  // namespace wend::testing
