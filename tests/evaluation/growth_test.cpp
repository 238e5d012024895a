// Patterns that read only a key with few values do not do their work again for every row.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "tests/referee/session.hpp"

namespace wend::testing {
namespace {

constexpr int people = 3000;

/// Three countries, each of which lists its people. Only the first has anyone over 120: the last two who came.
Documents census() {
  std::string turtle;
  for (int i = 0; i < people; ++i) {
    const int age = i % 3 == 0 && i >= people - 6 ? 121 : i % 90;
    turtle += fmt::format(":all :has :p{0} . :p{0} :in :c{1} ; :age {2} . :c{1} :houses :p{0} .\n", i, i % 3, age);
  }
  return web_of(turtle);
}

struct GrowthCase {
  std::string pattern;
  std::size_t rows;
};

TEST(Growth, IsLinearWhereManyRowsShareAKey) {
  const std::string old = "?c :houses ?q . ?q :age ?age FILTER(?age > 120)";
  const Documents web = census();
  for (const auto& [pattern, rows] : std::vector<GrowthCase>{
           {"MINUS { " + old + " }", 2 * people / 3},
           {"FILTER NOT EXISTS { " + old + " }", 2 * people / 3},
           {"FILTER EXISTS { " + old + " }", people / 3},
           {"OPTIONAL { " + old + " }", 4 * people / 3},
           {"{ SELECT DISTINCT ?c { ?c :houses ?q } }", people},
           {"{ " + old + " } UNION { ?c :houses :p1 }", people},
       }) {
    for (const auto reach : {Session::Reach::at_hand, Session::Reach::links}) {
      Session session("SELECT * { :all :has ?p . ?p :in ?c " + pattern + " }", web, reach);
      EXPECT_EQ(session.crawl().finish().size(), rows) << pattern;
      EXPECT_LT(session.evaluation().work_done(), 200U * people) << pattern;
    }
  }
}

TEST(Growth, IsLinearOverDataAtHandWhereARowNeedsLittleOfAPattern) {
  std::string turtle;
  for (int i = 0; i < people; ++i)
    turtle += fmt::format(":p{} :in :c{} ; :age {} ; :knows :p{} .\n", i, i % 3, i, i + 1);
  const Documents web = web_of(turtle);
  for (const auto& [pattern, rows] : std::vector<GrowthCase>{
           {". ?q :in ?c . ?q :age ?age FILTER(?age = 7 || ?age = ?c)", people / 3},
           {"MINUS { ?q :age ?age OPTIONAL { ?q :knows ?p } }", 1},
           {"MINUS { { ?p :age 5 } UNION { ?q :age ?age FILTER(?age < 0) } }", people - 1},
           {"{ ?q :age ?age OPTIONAL { ?q :knows ?p } }", people - 1},
           {"FILTER EXISTS { ?p :knows+ [] }", people},
           {". ?p :knows ?q . ?p :knows+ ?q", people},
       }) {
    Session session("SELECT * { ?p :in ?c " + pattern + " }", web, Session::Reach::at_hand);
    EXPECT_EQ(session.finish().size(), rows) << pattern;
    EXPECT_LT(session.evaluation().work_done(), 200U * people) << pattern;
  }
}

}  // namespace
}  // namespace wend::testing
