// Random joins over webs in which many rows share a key, so that memos and early projection are at work.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <cstdlib>
#include <random>

#include "tests/referee/referee.hpp"

namespace wend::testing {
namespace {

/// No expression here draws twice, so a seed means the same with every compiler.
class DenseJoins {
 public:
  explicit DenseJoins(std::uint32_t seed) : random_(seed), people_(seed % 5 == 0 ? 45 : 12) {}

  Documents web() {
    std::string turtle;
    for (unsigned i = 0; i < people_; ++i) {
      const std::string country = random_() % 6 == 0 ? ":c1" : ":c0";
      turtle += fmt::format(":all :has :p{0} . :p{0} :in {1} . {1} :houses :p{0} .\n", i, country);
      if (random_() % 5 != 0) turtle += fmt::format(":p{} :rank {} .\n", i, random_() % 3 == 0 ? 1 : i);
      if (random_() % 5 == 0) turtle += fmt::format(":p{} :rank {} .\n", i, pick({"1.0", "'x'", ":p1"}));
      if (random_() % 3 == 0) turtle += fmt::format(":p{} :knows :f{} .\n", i, random_() % 4);
      turtle += fmt::format(":f{} :rank {} .\n", i % 4, i % 3);
    }
    return web_of(turtle);
  }

  std::string query() {
    std::string text =
        pick({"SELECT *", "SELECT ?p ?b", "SELECT DISTINCT ?p", "SELECT DISTINCT ?q", "SELECT DISTINCT ?c",
              "SELECT DISTINCT ?a ?b", "SELECT DISTINCT ?p ?f", "SELECT (COUNT(DISTINCT ?q) AS ?n)"});
    text += pick({" { :all :has ?p . ?p :in ?c . ", " { :c1 :houses ?x . :all :has ?p . ?p :in ?c . "});
    text += pick({"", "?p :rank ?a . ", "?p :rank ?a . ", "OPTIONAL { ?p :rank ?a } "});
    text += nested(people_ > 12 ? 0 : 1);
    return text + pick({"", "", "", "?p :knows ?f . ", "FILTER(?p != ?q) "}) + "}";
  }

 private:
  std::string pick(const std::vector<std::string>& choices) { return choices[random_() % choices.size()]; }

  std::string nested(int depth) {
    const std::string around =
        pick({"@", "@", "{ @}", "OPTIONAL { @}", "OPTIONAL { @} FILTER(!BOUND(?q))", "MINUS { @}", "FILTER EXISTS { @}",
              "FILTER NOT EXISTS { @}", "FILTER EXISTS { FILTER NOT EXISTS { @} }", "{ @} UNION { ?p :knows ?q }",
              "{ SELECT DISTINCT ?c ?b { @} }", "{ SELECT ?c ?q { @} }", "GRAPH ?g { ?c :houses ?p } @",
              "{ SELECT ?c (COUNT(DISTINCT ?b) AS ?a) { @} GROUP BY ?c }",
              "BIND(EXISTS { @} AS ?e" + std::to_string(depth) + ")"});
    std::string inner = "?c :houses ?q . ";
    for (auto count = random_() % 4; count > 0; --count) {
      inner += depth > 0 && random_() % 8 == 0 ? nested(--depth) : element();
    }
    return std::string(around).replace(around.find('@'), 1, inner) + ' ';
  }

  std::string element() {
    if (random_() % 2 == 0) {
      return pick({"?q :rank ?b . ", "?q :rank ?b . ", "?q :rank ?b . ", "?q :knows ?f . ", "?q :knows/:rank ?b . ",
                   "?q :rank ?a . ", "OPTIONAL { ?q :rank ?a } ", "OPTIONAL { ?q :knows ?f } ",
                   "{ ?q :rank ?b BIND(?b + 1 AS ?a) } "});
    }
    const std::string condition = pick({"?q != ?p", "?q != ?p", "!sameTerm(?p, ?q)", "?b > ?a", "?b != ?a", "?b = ?a",
                                        "?a + 1 = ?b", "?b < 2", "?q != ?a", "NOT EXISTS { ?q :knows [] }"});
    return "FILTER(" + condition + ") ";
  }

  std::mt19937 random_;
  unsigned people_;
};

// WEND_RANDOM_CASES=100000 makes a long run.
TEST(DenseJoins, GiveTheRefereesRowsAndReadWhatTheyDoIfNoRowIsDroppedEarly) {
  const char* asked = std::getenv("WEND_RANDOM_CASES");
  const auto cases = static_cast<std::uint32_t>(asked != nullptr ? std::stoul(asked) : 300);
  std::uint32_t with_rows = 0;
  for (std::uint32_t seed = 0; seed < cases && !HasFailure(); ++seed) {
    DenseJoins joins(seed);
    const Documents web = joins.web();
    const std::string query = joins.query();
    SCOPED_TRACE("seed " + std::to_string(seed) + '\n' + query);
    const std::optional<Lines> expected = referee(query_of(query), web);
    if (!expected) continue;
    with_rows += expected->empty() ? 0 : 1;
    EXPECT_EQ(sorted(Session(query, web, Session::Reach::at_hand).finish()), sorted(*expected));

    Session linked(query, web);
    Session observed(query, web, Session::Reach::observed_links);
    EXPECT_EQ(sorted(linked.crawl(seed).rows()), sorted(observed.crawl(~seed).rows()));
    EXPECT_EQ(text_of(linked.read()), text_of(observed.read()));
    const Lines& rows = linked.finish();
    EXPECT_EQ(sorted(rows), sorted(referee(query_of(query), linked.read()).value_or(rows)));
  }
  EXPECT_GT(with_rows, cases / 2);
}

}  // namespace
}  // namespace wend::testing
