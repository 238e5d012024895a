// Whole runs of random queries over links and endpoints that fail at random, judged by the referee.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "tests/query/faulty_web.hpp"
#include "tests/referee/generator.hpp"
#include "tests/referee/referee.hpp"

namespace wend::testing {
namespace {

using Shape = Generator::Shape;

constexpr const char* prologue = "PREFIX : <http://example.org/> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> ";

/// Where the triples of a case are to be had.
enum class World : std::uint8_t {
  forward_links,  ///< In documents, and every step of the query can be taken by a link.
  any_links,      ///< In documents, so the answer is that over the documents that links lead to.
  endpoints,      ///< Spread over two endpoints.
};

struct Case {
  Case(std::uint32_t seed, World world) {
    Generator generator(seed, world == World::forward_links ? Shape::anchored : Shape::wild);
    generator.use_service(service);
    if (world == World::endpoints) generator.avoid_graphs();
    documents = generator.web();
    query = generator.query();
    std::vector<Tuple> triples;
    for (const auto& [iri, its_triples] : documents)
      triples.insert(triples.end(), its_triples.begin(), its_triples.end());
    web.emplace(documents);
    web->add_endpoint(service, triples);
    request.text = prologue + query;
    if (world == World::any_links) request.seeds = {std::string(example) + "a"};
    if (world != World::endpoints) return;
    // A triple in the middle is at both.
    const auto middle = triples.begin() + static_cast<std::ptrdiff_t>(triples.size() / 2);
    request.endpoints = {"http://one.example/sparql", "http://two.example/sparql"};
    web->add_endpoint(request.endpoints[0], {triples.begin(), middle + 1});
    web->add_endpoint(request.endpoints[1], {middle, triples.end()});
  }

  std::string service = "http://service.example/sparql";
  Documents documents;
  std::string query;
  std::optional<FaultyWeb> web;
  protocol::QueryRequest request;
};

bool is_among(const Lines& rows, const Lines& all) { return std::ranges::includes(sorted(all), sorted(rows)); }

/// `limit` is one without an order, so any of the expected rows may be given.
void expect_true_verdict(const Answered& answered, const Lines& expected, std::optional<std::size_t> limit) {
  const protocol::Stats& stats = answered.finished.stats;
  const std::string said = answered.finished.message + " / " + answered.finished.caveat();
  if (stats.complete && !limit) {
    EXPECT_EQ(sorted(answered.rows), sorted(expected));
  } else if (stats.complete) {
    EXPECT_EQ(answered.rows.size(), std::min(*limit, expected.size()));
  }
  if (std::ranges::none_of(stats.causes, &protocol::CauseReport::falsifies)) {
    EXPECT_TRUE(is_among(answered.rows, expected)) << said << ::testing::PrintToString(answered.rows);
  }
  if (answered.finished.ending != protocol::Ending::answered) {
    EXPECT_FALSE(stats.complete) << said;
    EXPECT_LT(stats.estimated_recall, 1) << said;
  }
}

class RandomVerdicts : public ::testing::TestWithParam<World> {};

/// WEND_RANDOM_CASES=100000 makes a long run, and WEND_FIRST_CASE replays one.
TEST_P(RandomVerdicts, AnAnswerCalledCompleteIsRight) {
  const auto setting = [](const char* name, std::uint32_t otherwise) {
    const char* value = std::getenv(name);
    return value != nullptr ? static_cast<std::uint32_t>(std::stoul(value)) : otherwise;
  };
  const std::uint32_t first = setting("WEND_FIRST_CASE", 0);
  const std::uint32_t cases = setting("WEND_RANDOM_CASES", 400);
  std::uint32_t complete = 0, incomplete = 0;
  for (std::uint32_t seed = first; seed < first + cases && !HasFailure(); ++seed) {
    Case one(seed, GetParam());
    SCOPED_TRACE("seed " + std::to_string(seed) + '\n' + one.query + text_of(one.documents));
    if (!referee(query_of(one.query), one.documents)) continue;  // It has too many solutions.
    const Answered faultless = run_query(*one.web, one.request, seed);
    const Documents served = one.web->take_served();
    const auto expected =
        referee(query_of(one.query), GetParam() == World::any_links ? served : one.documents, one.documents);
    if (!expected) continue;
    expect_true_verdict(faultless, *expected, std::nullopt);
    complete += faultless.finished.stats.complete && !faultless.rows.empty() ? 1 : 0;

    const sparql::Select select = query_of(one.query).select();
    if (faultless.finished.ending == protocol::Ending::answered && !select.grouped && select.limit != 0U) {
      EXPECT_EQ(faultless.finished.stats.diagnosis.emptied_by.empty(), !faultless.rows.empty());
    }
    for (std::uint32_t round = 0; round < 3; ++round) {
      SCOPED_TRACE("round " + std::to_string(round));
      protocol::QueryRequest request = one.request;
      std::optional<std::size_t> limit;
      if (round == 1 && !select.limit && select.offset == 0) request.text += " LIMIT " + std::to_string(*(limit = 1));
      if (round == 2) request.budgets.max_documents = 1 + seed % 4;
      one.web->fail(round == 2 ? 0 : 25);
      const Answered answered = run_query(*one.web, request, seed + round);
      expect_true_verdict(answered, *expected, limit);
      incomplete += answered.finished.stats.complete ? 0 : 1;
    }
  }
  EXPECT_GE(complete, cases / 12);
  EXPECT_GE(incomplete, cases / 4);
}

std::string name_of(const ::testing::TestParamInfo<World>& world) {
  return std::array{"ForwardLinks", "AnyLinks", "Endpoints"}.at(world.index);
}

INSTANTIATE_TEST_SUITE_P(Over, RandomVerdicts,
                         ::testing::Values(World::forward_links, World::any_links, World::endpoints), name_of);

}  // namespace
}  // namespace wend::testing
