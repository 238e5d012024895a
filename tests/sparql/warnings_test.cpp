#include "sparql/warnings.hpp"

#include <gmock/gmock.h>

#include "sparql/parser.hpp"

namespace wend::sparql {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

std::vector<std::string> warnings_for(const std::string& query) {
  return warnings_about(parse_query("PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> " + query, "").value());
}

TEST(Warnings, NameTheCallsThatCanNeverSucceed) {
  EXPECT_THAT(warnings_for("ASK { FILTER EXISTS { FILTER(<urn:f>(1) || REGEX('a', '(a') || REGEX('a', 'a', 'g')) } }"),
              ElementsAre(HasSubstr("<urn:f> is unknown"), HasSubstr("missing )"), HasSubstr("the flags are")));
  EXPECT_THAT(warnings_for("SELECT (REPLACE('a ', ' *$', '') AS ?a) (REPLACE('a ', ' +$', '') AS ?b) {}"),
              ElementsAre(HasSubstr("\" *$\" matches the empty string")));
  EXPECT_THAT(warnings_for("ASK { ?s ?p ?x FILTER(xsd:int(REGEX('a', ?x))) SERVICE <s> { FILTER <urn:f>(1) } }"),
              IsEmpty());
}

TEST(Warnings, NameALiteralThatIsNotOfItsType) {
  EXPECT_THAT(warnings_for("ASK { ?s ?p ?o FILTER(?o IN ('2020-01-01'^^xsd:dateTime, '2020-01-01'^^xsd:date, 'a', "
                           "'a'^^<urn:t>, <urn:a>)) }"),
              ElementsAre(HasSubstr("\"2020-01-01\" is not a valid xsd:dateTime")));
}

TEST(Warnings, NameAVariableThatNothingBinds) {
  for (const char* query :
       {"SELECT ?nmae { ?s ?p ?name }", "ASK { ?s ?p ?name FILTER(?nmae > 1) }",
        "CONSTRUCT { ?s ?p ?nmae } { ?s ?p ?name }", "SELECT ?nmae { ?s ?p ?name } GROUP BY ?nmae"}) {
    EXPECT_THAT(warnings_for(query), ElementsAre(HasSubstr("?nmae never has a value"))) << query;
  }
  EXPECT_THAT(warnings_for("SELECT ?g ?k ?v ?r ?n (?b + 1 AS ?c) { GRAPH ?g {} BIND(1 AS ?b) SERVICE <s> { ?r ?p [] } "
                           "{ SELECT ?k (COUNT(*) AS ?n) { ?s <p>* ?o } GROUP BY (STR(?s) AS ?k) } "
                           "FILTER(?n > 1 && EXISTS { ?e ?f ?h FILTER(?h) }) } ORDER BY ?c VALUES ?v { 1 }"),
              IsEmpty());
}

TEST(Warnings, NameAVariableThatIsUsedBeforeSelectGivesItAValue) {
  for (const char* query : {"SELECT (COUNT(*) AS ?n) { ?s ?p ?o } GROUP BY ?s HAVING (?n > 1)",
                            "SELECT (STRLEN(?o) AS ?n) { ?s ?p ?o FILTER(?n > 1) }"}) {
    EXPECT_THAT(warnings_for(query), ElementsAre(HasSubstr("?n has no value yet"))) << query;
  }
}

}  // namespace
}  // namespace wend::sparql
