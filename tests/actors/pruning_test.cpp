#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <filesystem>
#include "tests/actors/trial.hpp"
#include "tests/actors/webs.hpp"
#include "tests/support/paths.hpp"

namespace wend::testing {

namespace {

using heuristics::LinkUse;
using heuristics::Mode;
using heuristics::Verdict;
using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::Field;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

auto is_link(LinkUse use, const std::string& predicate, Verdict verdict) {
  using heuristics::LinkReport;
  return AllOf(Field(&LinkReport::use, use), Field(&LinkReport::predicate, predicate),
               Field(&LinkReport::verdict, verdict));
}

Trial figure_1() {
  MadeWeb web;
  for (const auto& file : std::filesystem::directory_iterator(project_file("examples/friends"))) {
    web.put("http://friends.example/" + file.path().filename().string(), read_file(file));
  }
  return {web, read_file(project_file("examples/friends.rq"))};
}

TEST(PaperMode, TheVocabularyAloneKeepsManagersEmployersFromBeingFetched) {
  const Trial trial = figure_1();
  const Simulated run = trial.run({.mode = Mode::paper, .summaries = false, .links = false});
  EXPECT_EQ(run.rows.size(), 1);
  EXPECT_EQ(run.rows, trial.exact.rows);
  EXPECT_THAT(run.requested, Not(Contains(HasSubstr("company"))));
  EXPECT_EQ(pruned_for(run, heuristics::Reason::vocabulary), 2);
  EXPECT_THAT(run.plan.annotations, Contains(planner::Annotation{"?friend", {"campus:Professor"}}));
  EXPECT_FALSE(run.stats().complete);
  EXPECT_THAT(trial.run({.mode = Mode::paper, .vocabulary = false}).requested, Contains(HasSubstr("company")).Times(2));
}

TEST(PaperMode, AVocabularyThatIsAwayOrBrokenCostsNothing) {
  Trial trial = figure_1();
  trial.web.put("http://friends.example/campus.ttl", "<#a> <#b> this is not Turtle");
  trial.web.put("http://friends.example/people.ttl", "");
  const Simulated run = trial.run({.mode = Mode::paper});
  EXPECT_EQ(run.rows, trial.exact.rows);
  EXPECT_THAT(run.warnings, IsEmpty());
  EXPECT_TRUE(run.stats().complete);
}

TEST(PaperMode, SummariesSpareWhatLiesBelowResourcesLikeThoseThatFailed) {
  const Trial trial(Clubs{.items = 3, .telling_names = false}.make(1), Clubs::query());
  const Simulated run = trial.run({.mode = Mode::paper});
  EXPECT_GT(run.savings(trial.exact), 0.4);
  EXPECT_GT(run.recall(trial.exact), 0.98);
  EXPECT_GT(pruned_for(run, heuristics::Reason::summary), 2000);
  EXPECT_THAT(run.stats().pruning.nodes[2].features, Contains(Field(&heuristics::Feature::text, HasSubstr(":mark"))));
  EXPECT_LE(trial.run({.mode = Mode::paper, .summaries = false}).savings(trial.exact), 0);
}

TEST(PaperMode, AKindOfResourceThatGivesFewResultsIsNotTakenForOneThatGivesNone) {
  const Trial trial(Clubs{.members = 3000, .good_if_not = 0.03, .telling_names = false}.make(1), Clubs::query());
  EXPECT_GT(trial.run({.mode = Mode::paper}).recall(trial.exact), 0.97);
}

TEST(PaperMode, TheChanceOfExploringWhatCannotBeJudgedFallsWithEachResult) {
  const Trial trial(Clubs{.keen = 0, .good_if_not = 0.3}.make(1), Clubs::query());
  const Simulated run = trial.run({.mode = Mode::paper, .delta_decay = 0.99});
  EXPECT_GT(pruned_for(run, heuristics::Reason::chance), 400);
  EXPECT_NEAR(run.stats().estimated_recall, run.recall(trial.exact), 0.12);
  EXPECT_EQ(pruned_for(trial.run({.mode = Mode::paper, .delta_decay = 1}), heuristics::Reason::chance), 0);
}

TEST(PaperMode, ABypassThatPassesItsChecksSparesTheNodesBetween) {
  const Trial trial(Schools{.links_back = false}.make(1), Schools::query);
  const Simulated run = trial.run({.mode = Mode::paper});
  EXPECT_THAT(run.stats().pruning.links, ElementsAre(is_link(LinkUse::bypass, ":mentor", Verdict::verified)));
  EXPECT_GT(run.savings(trial.exact), 0.45);
  EXPECT_GT(run.stats().guessed_rows, 1000);
  EXPECT_LT(run.wrong_rows(trial.exact), 60);
  EXPECT_NEAR(run.stats().estimated_recall, run.recall(trial.exact), 0.04);
  EXPECT_EQ(trial.run({.mode = Mode::paper, .links = false}).stats().guessed_rows, 0);
}

TEST(PaperMode, ABypassThatFailsItsChecksIsDroppedAndItsBindingsAreExplored) {
  const Trial trial(Schools{.with_mentor = 0.95, .alone = 0.6}.make(1), Schools::query);
  const Simulated run = trial.run({.mode = Mode::paper, .summaries = false});
  EXPECT_THAT(run.stats().pruning.links, ElementsAre(is_link(LinkUse::bypass, ":mentor", Verdict::dropped)));
  EXPECT_EQ(run.rows, trial.exact.rows);
}

TEST(PaperMode, ABypassNeverSkipsAProjectedNode) {
  std::string query = Schools::query;
  const Trial trial(Schools{.pupils = 400}.make(1), query.replace(query.find("?tutor"), 0, "?paper "));
  EXPECT_EQ(trial.run({.mode = Mode::paper}).rows, trial.exact.rows);
}

TEST(AdaptiveMode, GroupsLetItGoBestFirst) {
  const Trial trial(Clubs{.members = 3000}.make(1), Clubs::query());
  const Simulated run = trial.run({.mode = Mode::adaptive});
  EXPECT_GT(run.savings(trial.exact), 0.55);
  EXPECT_GT(run.stats().pruning.audits, 0);
  EXPECT_FALSE(run.stats().complete);
  EXPECT_LT(trial.run({.mode = Mode::adaptive, .summaries = false}).savings(trial.exact), 0.1);
}

TEST(AdaptiveMode, AShortcutProvesRowsWithoutTheNodesBetween) {
  const Trial trial(Schools{.pupils = 4000}.make(1), Schools::of_chess_mentors);
  const Simulated run = trial.run({.mode = Mode::adaptive});
  EXPECT_THAT(run.stats().pruning.links, ElementsAre(is_link(LinkUse::shortcut, ":staff", Verdict::verified)));
  EXPECT_EQ(run.rows, trial.exact.rows);
  EXPECT_GT(run.savings(trial.exact), 0.8);
  EXPECT_THAT(trial.run({.mode = Mode::adaptive, .links = false}).stats().pruning.links, IsEmpty());
}

TEST(AdaptiveMode, NoShortcutIsTakenWhereDocumentsHaveOutgoingLinksOnly) {
  const Trial trial(Schools{.links_back = false}.make(1), Schools::of_chess_mentors);
  const Simulated run = trial.run({.mode = Mode::adaptive});
  EXPECT_THAT(run.stats().pruning.links, IsEmpty());
  EXPECT_GE(run.recall(trial.exact), 0.95);
}

TEST(AdaptiveMode, ItGuessesOnlyWhenAllowed) {
  const Trial trial(Schools{.pupils = 3000, .links_back = false}.make(1), Schools::query);
  const Simulated proven = trial.run({.mode = Mode::adaptive, .recall = 0.9});
  const Simulated guessed = trial.run({.mode = Mode::adaptive, .recall = 0.9, .guess = true});
  EXPECT_EQ(proven.stats().guessed_rows + proven.wrong_rows(trial.exact), 0);
  EXPECT_GT(guessed.stats().guessed_rows, 1000);
  EXPECT_GE(guessed.recall(trial.exact), 0.9);
  EXPECT_GT(guessed.savings(proven), 0.15);
}

TEST(AdaptiveMode, TheSameSeedGivesTheSameRun) {
  const Trial trial(Clubs{}.make(1), Clubs::query());
  EXPECT_EQ(trial.run({.mode = Mode::adaptive}, 7).requested, trial.run({.mode = Mode::adaptive}, 7).requested);
  EXPECT_NE(trial.run({.mode = Mode::adaptive}, 7).requested, trial.run({.mode = Mode::adaptive}, 8).requested);
}

TEST(Pruning, ItNeverMakesAWrongRowUnderOtherOperators) {
  const MadeWeb web = Clubs{.items = 2, .good_if_keen = 0.7, .good_if_not = 0.01}.make(1);
  const std::string members = "<root> :club ?club . ?club :member ?member . ";
  const std::string good = "{ ?member :item ?item . ?item a :Good }";
  const std::vector<std::string> queries = {
      "SELECT * { " + members + "?member :mark true OPTIONAL " + good + " }",
      "SELECT * { " + members + "?member :mark true FILTER NOT EXISTS " + good + " }",
      "SELECT * { " + members + "?member :mark true MINUS " + good + " }",
      "SELECT * { " + members + "FILTER EXISTS " + good + " }",
      "SELECT * { " + members + good + " UNION { ?member :mark ?mark } }",
      "SELECT ?item { { SELECT ?item { " + members + good + " } } }",
      std::string("SELECT * { <root> (:club|:member|:item)+ ?item . ?item a :Good }"),
      "SELECT * { " + members + good + " } ORDER BY ?item LIMIT 50",
  };
  for (const std::string& query : queries) {
    const Trial trial(web, query);
    const Simulated run = trial.run({.mode = Mode::adaptive});
    EXPECT_GE(run.recall(trial.exact), 0.95) << query;
    EXPECT_EQ(run.wrong_rows(trial.exact), 0) << query;
    EXPECT_EQ(trial.run({.mode = Mode::paper}).wrong_rows(trial.exact), 0) << query;
  }
}

TEST(Pruning, AnAggregateOverPrunedInputIsMarkedIncomplete) {
  const Trial trial(Clubs{}.make(1), std::string("SELECT (COUNT(*) AS ?n) { ") + Clubs::pattern + " }");
  const Simulated run = trial.run({.mode = Mode::adaptive});
  EXPECT_GT(run.savings(trial.exact), 0.2);
  EXPECT_FALSE(run.stats().complete);
  EXPECT_THAT(run.stats().incomplete_because, Contains(HasSubstr("their values may be short")));
}

TEST(AdaptiveMode, ThePromiseHoldsWhereOneResourceCarriesATenthOfFewRows) {
  MadeWeb web(false);
  for (int i = 0; i < 400; ++i) {
    const std::string thing = (i < 50 ? "good" : "thing") + std::to_string(i);
    web.link("list", "has", thing);
    web.say(thing, i < 50 ? ":value 1" : ":name 'a name'");
  }
  web.say("thing200", ":value 1, 2, 3, 4, 5");
  const Trial trial(web, "SELECT * { <list> :has ?thing . ?thing :value ?value }");
  int broken = 0;
  for (std::uint64_t seed = 1; seed <= 40; ++seed)
    broken += trial.run(adaptive, seed).recall(trial.exact) < 0.95 ? 1 : 0;
  EXPECT_LE(broken, 2);
}

struct Shape {
  std::string name;
  Clubs clubs;
};

void PrintTo(const Shape& shape, std::ostream* out) { *out << shape.name; }

class ThePromise : public ::testing::TestWithParam<Shape> {};

TEST_P(ThePromise, HoldsInNineteenRunsOfTwentyAndDoesNoHarm) {
  int kept = 0;
  for (std::uint64_t seed = 1; seed <= 20; ++seed) {
    const Trial trial(GetParam().clubs.make(seed), Clubs::query());
    const Simulated run = trial.run({.mode = Mode::adaptive}, seed);
    const double recall = run.recall(trial.exact);
    if (recall >= 0.95 && std::abs(run.stats().estimated_recall - recall) <= 0.04) ++kept;
    EXPECT_EQ(run.wrong_rows(trial.exact), 0) << "seed " << seed;
    EXPECT_LE(run.stats().requests, trial.exact.stats().requests + 1) << "seed " << seed;  // The vocabulary.
  }
  EXPECT_GE(kept, 19);
}

INSTANTIATE_TEST_SUITE_P(
    AdaptiveMode, ThePromise,
    ::testing::Values(Shape{"ClearCut", {}}, Shape{"NothingToLearn", {.keen = 0, .good_if_not = 0.3}},
                      Shape{"OutgoingLinksOnly", {.links_back = false, .telling_names = false}},
                      Shape{"FewResults", {.keen = 0.01}},
                      Shape{"ThinTailNearTheBound", {.members = 2000, .good_if_not = 0.016}},
                      Shape{"ThickTail", {.members = 2000, .good_if_not = 0.04}},
                      Shape{"SkewedHubs", {.clubs = 60, .good_if_keen = 0.8, .good_if_not = 0.01, .skewed = true}}),
    ::testing::PrintToStringParamName());

}  // namespace

}  // namespace wend::testing
