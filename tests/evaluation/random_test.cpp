#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cstdlib>
#include <functional>

#include "sparql/query_text.hpp"
#include "tests/referee/generator.hpp"
#include "tests/referee/referee.hpp"

namespace wend::testing {
namespace {

using Shape = Generator::Shape;

struct RandomCase {
  std::uint32_t seed;
  Documents web;
  std::string query;
  Lines expected;  ///< Over the whole web.
};

/// WEND_RANDOM_CASES=100000 makes a long run.
void for_random_cases(Shape shape, const std::function<void(const RandomCase&)>& check) {
  const char* asked = std::getenv("WEND_RANDOM_CASES");
  const auto cases = static_cast<std::uint32_t>(asked != nullptr ? std::stoul(asked) : 1000);
  std::uint32_t with_rows = 0;
  for (std::uint32_t seed = 0; seed < cases; ++seed) {
    Generator generator(seed, shape);
    RandomCase one{seed, generator.web(), generator.query()};
    SCOPED_TRACE("seed " + std::to_string(seed) + '\n' + one.query + text_of(one.web));
    const std::optional<Lines> expected = referee(query_of(one.query), one.web);
    if (!expected) continue;
    one.expected = *expected;
    with_rows += expected->empty() ? 0 : 1;
    check(one);
    if (::testing::Test::HasFailure()) return;
  }
  EXPECT_GT(with_rows, cases / 4);
}

void expect_same_answer(const Lines& actual, const Lines& expected, const std::string& query) {
  EXPECT_EQ(sorted(actual), sorted(expected));
  if (!query_of(query).select().order.empty()) {
    EXPECT_EQ(actual, expected);
  }
}

TEST(RandomQueries, GiveTheRefereesRowsOverDataAtHand) {
  for_random_cases(Shape::wild, [](const RandomCase& one) {
    expect_same_answer(Session(one.query, one.web, Session::Reach::at_hand).finish(), one.expected, one.query);
  });
}

// No row is ever taken back, so one that went out too soon would be one too many in the end.
TEST(RandomQueries, GiveTheRefereesRowsOverWhatWasReadInAnyOrder) {
  for_random_cases(Shape::wild, [](const RandomCase& one) {
    std::vector<Documents> read;
    for (const std::uint32_t order : {one.seed, ~one.seed}) {
      Session session(one.query, one.web);
      session.deliver(std::string(example) + "a");
      const Lines before_the_end = session.crawl(order).rows();
      const Lines& rows = session.finish();
      expect_same_answer(rows, referee(query_of(one.query), session.read()).value_or(rows), one.query);
      if (session.evaluation().streams()) {
        EXPECT_EQ(before_the_end, rows);
      }
      read.push_back(session.read());
    }
    EXPECT_EQ(text_of(read[0]), text_of(read[1]));
  });
}

TEST(RandomQueries, FindTheWholeAnswerByLinksIfEveryStepGoesForward) {
  for_random_cases(Shape::anchored, [](const RandomCase& one) {
    expect_same_answer(Session(one.query, one.web).crawl(one.seed).finish(), one.expected, one.query);
  });
}

TEST(RandomQueries, ThatOnlyAnEqualityJoinsReadAndGiveWhatTheirCrossProductDoes) {
  std::uint32_t with_rows = 0;
  for (std::uint32_t seed = 0; seed < 500 && !HasFailure(); ++seed) {
    Generator generator(seed, Shape::wild);
    Documents web = generator.web();
    for (const auto& [iri, more] : generator.web()) web[iri].insert(web[iri].end(), more.begin(), more.end());
    const std::string patterns = generator.independent_patterns();
    const auto query = [&](bool disguised) {
      const auto equal = [&](const std::string& a, const std::string& b) {
        return disguised ? fmt::format("FILTER(!({} != {})) ", a, b) : fmt::format("FILTER({} = {}) ", a, b);
      };
      const std::string where =
          patterns + equal("?x2", "?y2") + (patterns.find("?z") == std::string::npos ? "" : equal("?z2", "?x2"));
      return seed % 3 == 0 ? "SELECT * { :a ?p ?o OPTIONAL { " + where + "} }" : "SELECT * { " + where + "}";
    };
    SCOPED_TRACE("seed " + std::to_string(seed) + '\n' + query(false) + text_of(web));
    Session joined(query(false), web);
    Session crossed(query(true), web);
    EXPECT_EQ(sorted(joined.crawl(seed).rows()), sorted(crossed.crawl(~seed).rows()));
    with_rows += joined.rows().empty() ? 0 : 1;
    EXPECT_EQ(text_of(joined.read()), text_of(crossed.read()));
    EXPECT_EQ(sorted(joined.finish()), sorted(crossed.finish()));
  }
  EXPECT_GT(with_rows, 100U);
}

TEST(RandomQueries, MeanTheSameWhenWrittenOutAndReadAgain) {
  for_random_cases(Shape::wild, [](const RandomCase& one) {
    const std::string written = sparql::to_text(query_of(one.query));
    EXPECT_EQ(sorted(referee(query_of(written), one.web).value_or(one.expected)), sorted(one.expected)) << written;
  });
}

}  // namespace
}  // namespace wend::testing
