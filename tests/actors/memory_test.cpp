#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <fstream>
#include "query/memory/fact_store.hpp"
#include "tests/actors/trial.hpp"
#include "tests/actors/webs.hpp"
#include "tests/support/paths.hpp"

namespace wend::testing {

namespace {

using heuristics::Fact;
using heuristics::Settings;
using query::FactStore;
using ::testing::Contains;
using ::testing::Field;

constexpr const char* towns_of_people = "SELECT * { <list> :has ?person . ?person :born ?town }";

/// Each person's IRI redirects. `target` gives the path of its document.
template <class Target>
MadeWeb people_behind_redirects(const Target& target) {
  MadeWeb web = People{.people = 400}.make(1);
  for (int i = 0; i < 400; ++i) web.move("person" + std::to_string(i), target(i));
  return web;
}

std::string regular_target(int i) { return "data/person" + std::to_string(i) + ".ttl"; }

TEST(RedirectBypass, DocumentsAreAskedForDirectlyOnceThePatternIsVerified) {
  const Trial trial(people_behind_redirects(regular_target), towns_of_people);
  EXPECT_EQ(trial.exact.stats().requests, 801);
  for (const Settings& settings : {adaptive, Settings{.bypass_redirects = true}}) {
    const Simulated run = trial.run(settings);
    EXPECT_EQ(run.rows, trial.exact.rows);
    EXPECT_TRUE(run.stats().complete);
    EXPECT_LT(run.stats().requests, 480);
    EXPECT_GT(run.stats().pruning.redirects_bypassed, 320);
  }
  EXPECT_GE(trial.run(without(&Settings::redirects)).stats().requests, 801);
}

TEST(RedirectBypass, ALookUpGoesTheLongWayIfTheDocumentIsMissingOrAboutSomethingElse) {
  MadeWeb web =
      people_behind_redirects([](int i) { return i % 10 == 9 ? "odd/" + std::to_string(i) : regular_target(i); });
  for (int i = 9; i < 400; i += 20)
    web.put(MadeWeb::origin + regular_target(i), "</list> :has </x> . </x> :born </y> .");
  const Trial trial(web, towns_of_people);
  const Simulated run = trial.run({.bypass_redirects = true});
  EXPECT_EQ(run.rows, trial.exact.rows);
  EXPECT_TRUE(run.stats().complete);
  EXPECT_TRUE(run.warnings.empty());
  EXPECT_GT(run.savings(trial.exact), 0.25);
}

TEST(RedirectBypass, APatternThatStopsHoldingIsDropped) {
  const Trial trial(
      people_behind_redirects([](int i) { return i < 40 ? regular_target(i) : "odd/" + std::to_string(i); }),
      towns_of_people);
  const Simulated run = trial.run({.bypass_redirects = true});
  EXPECT_EQ(run.rows, trial.exact.rows);
  EXPECT_THAT(run.stats().pruning.hypotheses, Contains(Field(&heuristics::HypothesisReport::verdict, "refuted")));
  EXPECT_GT(run.savings(trial.exact), -0.1);
}

class Memory : public ::testing::Test {
 protected:
  const query::SharedState shared{.facts = std::make_shared<FactStore>()};
};

TEST_F(Memory, AHypothesisThatWasVerifiedNeedsOnlyASpotCheck) {
  const Trial chain(People{}.make(1), People::chain);
  const Simulated first = chain.run(adaptive, 1, shared);
  const Simulated second = chain.run(adaptive, 2, shared);
  EXPECT_EQ(second.rows, chain.exact.rows);
  EXPECT_GT(second.savings(first), 0.2);
  EXPECT_THAT(second.stats().pruning.hypotheses, Contains(Field(&heuristics::HypothesisReport::remembered, true)));
  EXPECT_EQ(chain.run(without(&Settings::memory), 2, shared).stats().pruning.facts_recalled, 0);
}

TEST_F(Memory, TheSpotCheckNoticesAHostThatHasChanged) {
  EXPECT_TRUE(Trial(People{}.make(1), People::star).run(adaptive, 1, shared).finished);
  const Trial changed(People{.listed = 0.6}.make(1), People::star);
  const Simulated run = changed.run(adaptive, 1, shared);
  EXPECT_GT(run.stats().pruning.facts_recalled, 0);
  EXPECT_GE(run.recall(changed.exact), 0.95);
}

TEST_F(Memory, GroupsThatYieldedRowsAreTriedFirstByTheNextQuery) {
  MadeWeb web;
  for (int i = 0; i < 1200; ++i) {
    const std::string thing = std::string("kind") + static_cast<char>('a' + i % 20) + "x" + std::to_string(i);
    web.link("list", "has", thing);
    web.say(thing, i % 20 == 7 ? ":good true" : ":good false");
  }
  const Trial things(web, "SELECT * { <list> :has ?thing . ?thing :good true } LIMIT 30");
  const Simulated first = things.run(adaptive, 1, shared);
  const Simulated second = things.run(adaptive, 1, shared);
  EXPECT_GT(second.stats().pruning.facts_recalled, 0);
  EXPECT_LT(second.stats().requests, first.stats().requests);
}

TEST_F(Memory, NothingLearnedWithCredentialsOrThroughOtherMirrorsIsShared) {
  const MadeWeb web = People{}.make(1);
  const auto recalled = [&](const web::Policy& policy) {
    protocol::QueryRequest request = MadeWeb::request(People::star, adaptive);
    request.policy = policy;
    return simulate(web, request, 1, shared).stats().pruning.facts_recalled;
  };
  web::Policy personal, mirrored;
  personal.credentials.emplace_back();
  mirrored.scope.mirrors.push_back({"http://other.example/", "http://mine.example/"});
  EXPECT_EQ(recalled(personal) + recalled(mirrored), 0);
  EXPECT_EQ(recalled({}), 0);
  EXPECT_GT(recalled({}), 0);
  EXPECT_EQ(recalled(personal), 0);
}

class StoredFacts : public ::testing::Test {
 protected:
  void overwrite(const std::string& text) const { std::ofstream(file, std::ios::binary) << text; }
  [[nodiscard]] std::optional<Fact> after_restart(const std::string& key) const {
    return FactStore(folder.path()).find(key, now);
  }

  ScratchFolder folder;
  const std::string file = folder.path(FactStore::file_name);
  const FactStore::Clock::time_point now = FactStore::Clock::time_point() + std::chrono::days(20'000);
  const Fact first{"incoming http://a.example http://a.example/p", 70, 0, ""};
  const Fact second{"redirect http://a.example/id/", 3, 1, "http://a.example/data/ .ttl"};
};

TEST_F(StoredFacts, TheyOutlastTheProcessAndThoseOfTwoProcessesAreMerged) {
  FactStore one(folder.path()), other(folder.path());
  one.add({first}, now);
  other.add({second}, now);
  EXPECT_EQ(after_restart(first.key), first);
  EXPECT_EQ(after_restart(second.key), second);
}

TEST_F(StoredFacts, TheyAgeAndAreBounded) {
  FactStore store;
  store.add({first}, now);
  EXPECT_TRUE(store.find(first.key, now + FactStore::lifetime));
  EXPECT_FALSE(store.find(first.key, now + FactStore::lifetime + std::chrono::seconds(1)));
  std::vector<Fact> many(FactStore::most_facts - 1);
  for (std::size_t i = 0; i < many.size(); ++i) many[i].key = std::to_string(i);
  store.add(many, now + std::chrono::seconds(1));
  store.add({{std::string(FactStore::longest_fact + 1, 'x')}}, now + std::chrono::seconds(1));
  EXPECT_TRUE(store.find(first.key, now));
  store.add({second}, now + std::chrono::seconds(2));
  EXPECT_FALSE(store.find(first.key, now));
}

TEST_F(StoredFacts, DamageOrAnotherVersionCostsOnlyTheMemory) {
  FactStore(folder.path()).add({first, second}, now);
  std::string text = read_file(file);
  overwrite(std::string(text).replace(text.find("\t70\t"), 4, "\t99\t"));
  EXPECT_FALSE(after_restart(first.key));
  EXPECT_EQ(after_restart(second.key), second);
  overwrite(text.replace(text.find("memory 1"), 8, "memory 2"));
  EXPECT_FALSE(after_restart(second.key));
  overwrite(std::string(3000, '\0'));
  FactStore(folder.path()).add({first}, now);
  EXPECT_EQ(after_restart(first.key), first);
  FactStore nowhere(folder.path("missing"));
  nowhere.add({first}, now);
  EXPECT_EQ(nowhere.find(first.key, now), first);
}

}  // namespace

}  // namespace wend::testing
