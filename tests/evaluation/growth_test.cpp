// Patterns that read only a key with few values do not do their work again for every row.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "evaluation/remote/remote.hpp"
#include "planner/plan.hpp"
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

/// Three countries that list their people, who are numbered in ascending order.
Documents ranked_people(int count) {
  std::string turtle;
  for (int i = 0; i < count; ++i) {
    turtle += fmt::format(
        ":all :has :p{0} . :p{0} :in :c{1} ; :rank {0} ; :kind :k{2} ; :name 'N{0}' ; :nick 'n{0}' . "
        ":c{1} :houses :p{0} .\n",
        i, i % 3, i % 2);
  }
  return web_of(turtle);
}

struct JoinCase {
  std::string form, pattern;
  std::size_t rows;  ///< With `many` people.
};

constexpr int few = 150, many = 4 * few;

/// Four times the people would take about sixteen times the steps if all pairs in a country were formed.
void expect_linear(const std::vector<JoinCase>& cases, std::initializer_list<Session::Reach> reaches) {
  const Documents small = ranked_people(few);
  const Documents large = ranked_people(many);
  for (const auto& [form, pattern, rows] : cases) {
    const std::string query = std::string(form).append(" { :all :has ?p . ?p :in ?c ").append(pattern).append(" }");
    for (const Session::Reach reach : reaches) {
      SCOPED_TRACE(query + (reach == Session::Reach::links ? " over links" : ""));
      Session first(query, small, reach);
      Session second(query, large, reach);
      first.crawl().finish();
      EXPECT_EQ(second.crawl().finish().size(), rows);
      EXPECT_LT(second.evaluation().work_done(), 7 * first.evaluation().work_done());
    }
  }
}

TEST(Growth, IsLinearWhereAnInequalityNeedsOneWitness) {
  const std::string others = "?c :houses ?q FILTER(?q != ?p) ";
  const std::string higher = "?c :houses ?q . ?q :rank ?b FILTER(?b > ?a)";
  expect_linear(
      {
          {"SELECT *", "FILTER EXISTS { " + others + "}", many},
          {"SELECT *", "FILTER NOT EXISTS { " + others + "}", 0},
          {"SELECT *", "FILTER EXISTS { " + others + "?q :rank 0 }", many / 3 - 1},
          {"SELECT *", "FILTER NOT EXISTS { " + others + "?q :rank ?b FILTER(?b < 0) }", many},
          {"SELECT *", "; :rank ?a FILTER NOT EXISTS { " + higher + " }", 3},
          {"SELECT *", "; :rank ?a OPTIONAL { " + higher + " } FILTER(!BOUND(?q))", 3},
          {"SELECT *", "OPTIONAL { " + others + "?q :rank ?b FILTER(?b < 0) }", many},
          {"SELECT *", ". " + others + "?q :rank ?b FILTER(?b < 1)", many / 3 - 1},
      },
      {Session::Reach::at_hand, Session::Reach::links});
}

TEST(Growth, IsLinearWhereOnlyTheSetOfSolutionsOfAManyToManyJoinMatters) {
  const std::string all = ". ?c :houses ?q ";
  expect_linear(
      {
          {"SELECT DISTINCT ?c", all, 3},
          {"SELECT DISTINCT ?p", all + "FILTER(?p != ?q)", many},
          {"SELECT DISTINCT ?q", all + "FILTER(?p != ?q)", many},
          {"SELECT DISTINCT ?p ?k", all + ". ?q :kind ?k", 2UL * many},
          {"SELECT DISTINCT ?k ?q", "; :kind ?k ; :in ?d . ?d :houses ?q", 2UL * many},
          {"SELECT DISTINCT ?k", "OPTIONAL { ?c :houses/:kind ?k }", 2},
          {"SELECT (COUNT(DISTINCT ?q) AS ?n) (MAX(?c) AS ?last)", all, 1},
          {"SELECT *", "{ SELECT DISTINCT ?c ?k { ?c :houses ?x , ?q . ?q :kind ?k } }", 2UL * many},
          {"CONSTRUCT { ?q :lives ?c }", all, many},
          {"ASK", all + "; :houses ?r FILTER(isBlank(?r))", 0},
      },
      {Session::Reach::at_hand, Session::Reach::links});
}

TEST(Growth, IsLinearWhereRowsJoinOnAKeyWithFewValuesAndOnOneThatCannotGoIn) {
  const std::string namesake = "?c :houses ?q . ?q :nick ?b ";
  expect_linear(
      {
          {"SELECT *", "; :name ?a . " + namesake + "FILTER(?b = LCASE(?a))", many},
          {"SELECT *", "; :name ?a ; :kind ?k . ?p :in ?d . ?d :houses ?q . ?q :nick ?b FILTER(?b = LCASE(?a))", many},
          {"SELECT *", "; :name ?a OPTIONAL { " + namesake + "FILTER(UCASE(?b) = ?a) }", many},
          {"SELECT *", "; :name ?a FILTER EXISTS { " + namesake + "FILTER(?b = ?a) }", 0},
          {"SELECT *", "; :name ?a MINUS { " + namesake + "BIND(UCASE(?b) AS ?a) }", 0},
          {"SELECT *", "; :name ?a MINUS { ?c :houses ?q OPTIONAL { ?q :nick ?a } }", many},
      },
      {Session::Reach::at_hand, Session::Reach::links});
}

TEST(Growth, IsLinearOverDataAtHandWhereThePlannerHasTheChoice) {
  expect_linear(
      {
          {"SELECT *", "; :name ?a FILTER NOT EXISTS { ?q :in ?c ; :name ?a FILTER(?q != ?p) }", many},
          {"SELECT *", "FILTER EXISTS { ?q :in ?c FILTER(?q != ?p) FILTER NOT EXISTS { ?q :name [] } }", 0},
          {"SELECT *", "FILTER EXISTS { ?q :in ?c OPTIONAL { ?q :name ?n } FILTER(?q != ?p && !BOUND(?n)) }", 0},
      },
      {Session::Reach::at_hand});
}

/// Each person's ?c and ?name, joined with a SERVICE that lists those of all people. Its LIMIT keeps any value from
/// being sent. Returns the number of rows and of steps.
std::pair<std::uint64_t, std::uint64_t> join_with_endpoint(const std::string& pattern, int count) {
  std::string values;
  for (int i = 0; i < count; ++i) values += fmt::format("(:c{} 'N{}') ", i % 3, i);
  const auto service = [](const char* name) {
    return fmt::format("SERVICE :e {{ SELECT ?c {0} {{ ?c :houses/:name {0} }} LIMIT 99999 }}", name);
  };
  const sparql::Query query =
      planner::plan(query_of("SELECT * { VALUES (?c ?name) { " + values + "} " +
                             fmt::format(fmt::runtime(pattern), service("?name"), service("?other")) + " }"));
  evaluation::Store store;
  evaluation::Remote remote(query, store, {});
  evaluation::Evaluation evaluation(query, store, {.open = true, .remote = &remote});
  const auto evaluate = [&] {
    while (evaluation.advance()) {
    }
  };
  evaluate();
  for (const auto& [id, select] : remote.take_calls(evaluation::Remote::Moment::quiet)) {
    sparql::RemoteRows rows;
    rows.state = sparql::RemoteRows::State::whole;
    for (int i = 0; i < count; ++i, ++rows.count) {
      rows.terms.push_back(rdf::TermView::iri(fmt::format("{}c{}", example, i % 3)));
      rows.terms.push_back(rdf::TermView::literal(fmt::format("N{}", i)));
    }
    remote.receive(id, rows);
  }
  evaluate();
  evaluation.seal();
  evaluate();
  return {evaluation.answer().take().count, evaluation.work_done()};
}

TEST(Growth, IsLinearWhereAnEndpointIsJoinedOnAKeyWithFewValues) {
  for (const auto& [pattern, rows] : std::vector<GrowthCase>{
           {"{0}", many},
           {"MINUS {{ {1} FILTER(?other = 'N0') }}", 2 * many / 3},
           {"OPTIONAL {{ {1} FILTER(?other = 'N0') }}", many},
           {"FILTER EXISTS {{ {1} FILTER(?other = ?name) }}", many},
           {"FILTER NOT EXISTS {{ {1} FILTER(?other < 'A') }}", many},
       }) {
    const auto [count, steps] = join_with_endpoint(pattern, many);
    EXPECT_EQ(count, rows) << pattern;
    EXPECT_LT(steps, 7 * join_with_endpoint(pattern, few).second) << pattern;
  }
}

}  // namespace
}  // namespace wend::testing
