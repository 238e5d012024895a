#include <gtest/gtest.h>

#include "planner/plan.hpp"
#include "sparql/parser.hpp"
#include "sparql/query_text.hpp"

namespace wend::planner {
namespace {

/// The planned WHERE clause, on one line and without the outer braces.
std::string planned(const std::string& where, const Cardinality& cardinality = {}) {
  const std::string prologue = "PREFIX : <urn:> PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> ";
  const sparql::Query query = plan(sparql::parse_query(prologue + "SELECT * {" + where + "}", "").value(), cardinality);
  std::string line;
  for (const char c : to_text(query.pattern.operands.front(), query, sparql::Iris::prefixed)) {
    const bool is_space = c == ' ' || c == '\n';
    if (!is_space || !line.ends_with(' ')) line += is_space ? ' ' : c;
  }
  return line.substr(2, line.size() - 4);
}

/// `:rare` has 5 triples, and any other predicate 1000.
double rare_or_common(const sparql::Triple& triple) {
  return std::get<rdf::Term>(triple.predicate).value == "urn:rare" ? 5 : 1000;
}

TEST(TraversalOrder, GoesOutwardFromTheIris) {
  EXPECT_EQ(planned("?b :q ?c . ?a :p ?b . :s :p ?a"), ":s :p ?a . ?a :p ?b . ?b :q ?c .");
}

TEST(TraversalOrder, TakesForwardStepsFirstAndOtherwiseKeepsTheWrittenOrder) {
  EXPECT_EQ(planned(":s :p ?a . ?b :q ?a . ?a :z ?c . ?a :y ?d"), ":s :p ?a . ?a :z ?c . ?a :y ?d . ?b :q ?a .");
}

TEST(TraversalOrder, StartsFromAClassOnlyIfNothingElseIsKnown) {
  EXPECT_EQ(planned("?a a :C . ?a :p :o"), "?a :p :o . ?a rdf:type :C .");
  EXPECT_EQ(planned("?a :p ?b . ?a a :C"), "?a rdf:type :C . ?a :p ?b .");
}

TEST(TraversalOrder, PutsValuesBeforeThePatternsThatHangOnThem) {
  EXPECT_EQ(planned("?a :p ?b VALUES ?a { :s }"), "VALUES (?a) { (:s) } ?a :p ?b .");
}

TEST(TraversalOrder, AsksAServiceOnlyOnceItsEndpointIsKnown) {
  EXPECT_EQ(planned("SERVICE ?e { ?a :p ?b } ?d :endpoint ?e"), "?d :endpoint ?e . SERVICE ?e { ?a :p ?b . }");
}

TEST(Filters, MoveToWhereTheirVariablesHaveValues) {
  EXPECT_EQ(planned(":s :p ?a . ?a :q ?b FILTER(?b > 1 && ?a != :x)"),
            "{ :s :p ?a . FILTER(?a != :x) } { ?a :q ?b . FILTER(?b > 1) }");
}

TEST(Filters, StayAboveAnOptionalThatMayBindTheirVariablesAndAboveAllIfRandom) {
  EXPECT_EQ(planned(":s :p ?a OPTIONAL { ?a :q ?b } FILTER(!BOUND(?b))"),
            ":s :p ?a . OPTIONAL { ?a :q ?b . } FILTER(!BOUND(?b))");
  EXPECT_EQ(planned(":s :p ?a . ?a :q ?b FILTER(RAND() < 0.5)"), ":s :p ?a . ?a :q ?b . FILTER(RAND() < 0.5)");
}

TEST(DataOrder, StartsWithTheFewestMatchesAndAvoidsCrossProducts) {
  EXPECT_EQ(planned("?a :p ?b . ?c :rare ?d . ?b :q ?c . ?e :rare ?a", rare_or_common),
            "?c :rare ?d . ?b :q ?c . ?a :p ?b . ?e :rare ?a .");
}

}  // namespace
}  // namespace wend::planner
