#include <fmt/core.h>
#include <gmock/gmock.h>

#include "sparql/query_parts.hpp"
#include "tests/federation/endpoints.hpp"

namespace wend::testing {
namespace {

using ::testing::AllOf;
using ::testing::Contains;
using ::testing::Each;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;
using ::testing::SizeIs;

const std::string shelf = numbered(30, ":book{0} a :Novel ; :year {0} ; :title 'Title {0}' .") +
                          ":book1 :sequel :book2 . :book2 :sequel :book3 .";

TEST(QueryParts, TheOutermostClausesAreCutAndTheRestStaysAsWritten) {
  const auto parts = sparql::QueryParts::of(
      "PREFIX : <urn:limit> # LIMIT 1\nselect DISTINCT (EXISTS { ?a :b 'FROM' } AS ?c) from <urn:g> "
      "{ { SELECT * { } ORDER BY ?d LIMIT 2 } } order  by DESC(?c) ?a offset 4 limit 3 VALUES ?a { 1 } # end");
  EXPECT_EQ(parts.prologue, "PREFIX : <urn:limit>");
  EXPECT_EQ(parts.head, "select DISTINCT (EXISTS { ?a :b 'FROM' } AS ?c)");
  EXPECT_EQ(parts.dataset, "from <urn:g>");
  EXPECT_EQ(parts.body, "{ { SELECT * { } ORDER BY ?d LIMIT 2 } }");
  EXPECT_EQ(parts.order, "DESC(?c) ?a");
  EXPECT_THAT(parts.text(), ::testing::EndsWith("?a LIMIT 3 OFFSET 4 VALUES ?a { 1 }"));
  EXPECT_EQ(sparql::QueryParts::of("CONSTRUCT { ?a ?b ?c } { ?c ?b ?a }").body, "{ ?c ?b ?a }");
}

TEST(LoneEndpoint, GetsTheQueryAsItIsWrittenAndItsOrderIsKept) {
  const TestEndpoint endpoint(shelf);
  const std::string query =
      "select ?year { [] :year ?year FILTER(?year / 2 > 1.50) } order by desc(?year) limit 3 # top";
  const Asked asked = ask(query, {"--endpoint", endpoint.url()});
  EXPECT_EQ(asked.out, "?year\n29\n28\n27\n");
  EXPECT_THAT(endpoint.queries(), ElementsAre(std::string(example_prefix) + query));
}

TEST(LoneEndpoint, AnswersAskAndTheVariablesOfAConstruct) {
  const TestEndpoint endpoint(shelf);
  EXPECT_EQ(ask("ASK { ?s :year 3 }", {"--endpoint", endpoint.url()}).out, "true\n");
  EXPECT_EQ(ask("ASK { ?s :year 30 }", {"--endpoint", endpoint.url()}).out, "false\n");
  EXPECT_EQ(ask("CONSTRUCT { ?b :follows ?a } { ?a :sequel ?b } ORDER BY ?a LIMIT 1",
                {"--endpoint", endpoint.url(), "--format", "ntriples"})
                .out,
            "<http://example.org/book2> <http://example.org/follows> <http://example.org/book1> .\n");
  EXPECT_THAT(endpoint.queries(), SizeIs(3));
}

TEST(LoneEndpoint, DescribesInItsOwnWayAsAGraphOrAsATable) {
  const std::string table =
      R"({"head":{"vars":["s","p","o"]},"results":{"bindings":[{"s":{"type":"uri","value":"urn:a"},
      "p":{"type":"uri","value":"urn:b"},"o":{"type":"uri","value":"urn:c"}}]}})";
  for (const std::string& body : {std::string("<urn:a> <urn:b> <urn:c> ."), table}) {
    const TestEndpoint endpoint("", [&](const HttpRequest&, TestEndpoint&) { return HttpReply::turtle(body); });
    const Asked asked = ask("DESCRIBE <urn:c>", {"--endpoint", endpoint.url(), "--format", "ntriples"});
    EXPECT_EQ(asked.out, "<urn:a> <urn:b> <urn:c> .\n") << asked.err;
    EXPECT_THAT(endpoint.queries(), ElementsAre(HasSubstr("DESCRIBE <urn:c>")));
  }
}

TEST(LoneEndpoint, GetsNeitherARelativeIriNorAnEscapeThatItMayReadOtherwise) {
  const TestEndpoint endpoint(shelf);
  EXPECT_THAT(
      ask("SELECT ?y { <book3> :year ?y }", {"--endpoint", endpoint.url(), "--base", "http://example.org/"}).rows,
      ElementsAre("3"));
  EXPECT_THAT(ask(R"(SELECT ?s { ?s :title 'Title\u00203' })", {"--endpoint", endpoint.url()}).rows,
              ElementsAre(":book3"));
  EXPECT_THAT(endpoint.queries(), AllOf(SizeIs(2), Each(Not(HasSubstr("\\u")))));
}

TEST(LoneEndpoint, IsPagedPastItsCapInTheOrderOfTheQueryAndNoFurtherThanItsLimit) {
  const TestEndpoint endpoint(shelf, row_cap(4, true));
  const Asked asked =
      ask("SELECT ?year { ?s :year ?year } ORDER BY DESC(?year) LIMIT 10", {"--endpoint", endpoint.url()});
  EXPECT_EQ(asked.out, "?year\n29\n28\n27\n26\n25\n24\n23\n22\n21\n20\n") << asked.err;
  EXPECT_THAT(endpoint.queries(), SizeIs(5));
  EXPECT_THAT(ask("SELECT ?kind { ?s a ?kind } OFFSET 5", {"--endpoint", endpoint.url()}).rows, SizeIs(25));
  EXPECT_THAT(ask("SELECT ?kind { ?s a ?kind }", {"--endpoint", endpoint.url()}).rows, SizeIs(30));
}

TEST(LoneEndpoint, ItsFirstRowsGoOutBeforeTheCheckForACapIsAnswered) {
  const TestEndpoint endpoint(shelf, [capped = row_cap(4, true)](const HttpRequest& request, TestEndpoint& self) {
    HttpReply reply = capped(request, self);
    if (request.parameter("query").find("OFFSET") != std::string::npos) reply.delay = 2 * patience;
    return reply;
  });
  Process wend({built_file("wend"), "query", "-e", "SELECT ?o { ?s a ?o }", "--endpoint", endpoint.url(), "--only-host",
                "127.*"});
  EXPECT_THAT(wend.wait_for_line("Novel"), HasSubstr("example.org"));
}

TEST(LoneEndpoint, RandomValuesAndBlankNodesPastACapAreReported) {
  const TestEndpoint endpoint(numbered(9, ":boat{0} :hull [] ."), row_cap(4, true));
  for (const auto& [query, rows] :
       {std::pair{"SELECT ?s { ?s :hull ?h } ORDER BY RAND()", 4}, {"SELECT * { ?s :hull ?h }", 9}}) {
    const Asked asked = ask(query, {"--endpoint", endpoint.url()});
    EXPECT_EQ(asked.status, 3);
    EXPECT_THAT(asked.rows, SizeIs(rows));
  }
}

TEST(LoneEndpoint, ACountThatItCallsPartialIsNotCalledRightByALimit) {
  const TestEndpoint endpoint(shelf, [](const HttpRequest& request, TestEndpoint& self) {
    HttpReply reply = self.reply(request.parameter("query"));
    reply.headers.emplace_back("X-SQL-State", "S1TAT");
    return reply;
  });
  const Asked asked = ask("SELECT (COUNT(*) AS ?n) { ?s ?p ?o } LIMIT 1", {"--endpoint", endpoint.url()});
  EXPECT_EQ(asked.status, 3);
  EXPECT_THAT(asked.stats, HasSubstr("endpoint_partial"));
}

/// Only the first endpoint has books, and only the second has loans.
class TwoEndpoints : public ::testing::Test {
 protected:
  /// The one SELECT that the first endpoint gets. The answer must be that over the union of their data.
  std::string sent_for(const std::string& query) {
    books_.server.clear_log();
    const Asked asked = ask(query, {"--endpoint", books_.url(), "--endpoint", loans_.url()});
    EXPECT_EQ(asked.status, 0) << asked.err;
    EXPECT_THAT(asked.rows, Not(IsEmpty()));
    EXPECT_EQ(asked.rows,
              ask(query, {"--data", folder_.write("all.ttl", std::string(example_prefix) + shelf + loans)}).rows);
    const std::vector<std::string> selects = books_.queries("SELECT");
    EXPECT_THAT(selects, SizeIs(1));
    return selects.empty() ? "" : selects.front();
  }

  static constexpr const char* loans = ":ann a :Reader ; :has :book1, :book3, :book29 .";
  ScratchFolder folder_;
  TestEndpoint books_{shelf}, loans_{loans};
};

TEST_F(TwoEndpoints, EachGetsTheLargestPartThatItAloneCanAnswer) {
  for (const auto& [part, sign] : std::vector<std::pair<std::string, std::string>>{
           {"{ SELECT ?b { ?b :year ?y } ORDER BY DESC(?y) LIMIT 2 }", "LIMIT 2"},
           {"{ SELECT ?b (COUNT(*) AS ?n) { ?b :title|:sequel ?x } GROUP BY ?b }", "COUNT"},
           {"{ ?b :year ?y OPTIONAL { ?b :sequel ?next } }", "OPTIONAL"},
           {"{ ?b :year ?y FILTER NOT EXISTS { ?b :sequel ?next } }", "NOT EXISTS"},
           {"{ ?b :year ?y MINUS { ?b :sequel ?next } }", "MINUS"},
           {"{ ?b :title ?t BIND(LCASE(?t) AS ?lower) FILTER(?lower = 'title 3') }", "title 3"},
           {":book1 :sequel+ ?b", "*"}}) {
    SCOPED_TRACE(part);
    EXPECT_THAT(sent_for("SELECT * { :ann :has ?b . " + part + " }"), HasSubstr(sign));
  }
}

TEST_F(TwoEndpoints, TheOnlyOneThatMatchesGroupsAndSortsForItself) {
  EXPECT_THAT(sent_for("SELECT (SUM(?y) AS ?all) (AVG(?y) AS ?mean) { ?b :year ?y }"), HasSubstr("AVG"));
  EXPECT_THAT(
      sent_for(
          "SELECT ?b (COUNT(*) AS ?n) { ?b :sequel|:year ?x FILTER(?b IN (:book1, :book7)) } GROUP BY ?b ORDER BY ?n"),
      HasSubstr("COUNT"));
  EXPECT_THAT(sent_for("SELECT (SUM(?t) AS ?all) { ?b :title ?t }"), HasSubstr("SUM"));
  EXPECT_EQ(ask("SELECT ?y { ?b :year ?y } ORDER BY DESC(?y) LIMIT 3",
                {"--endpoint", books_.url(), "--endpoint", loans_.url()})
                .out,
            "?y\n29\n28\n27\n");
  EXPECT_THAT(books_.queries().back(), HasSubstr("LIMIT 3"));
}

TEST_F(TwoEndpoints, DistinctAndLimitGoToBoth) {
  EXPECT_THAT(sent_for("SELECT DISTINCT ?kind { ?s a ?kind }"), HasSubstr("SELECT DISTINCT ?kind WHERE"));
  EXPECT_THAT(sent_for("SELECT (COUNT(DISTINCT ?kind) AS ?n) { ?s a ?kind }"),
              HasSubstr("SELECT DISTINCT ?kind WHERE"));
  EXPECT_THAT(sent_for("SELECT ?kind { ?s a ?kind FILTER(?kind != :Reader) } LIMIT 2"), HasSubstr("LIMIT 2"));
}

TEST_F(TwoEndpoints, WhatStoresReadInTheirOwnWaysIsNotSent) {
  EXPECT_THAT(sent_for("SELECT * { :ann :has ?b . ?b :year ?y FILTER(?y / 2 = 1.5) }"), Not(HasSubstr("FILTER")));
  EXPECT_THAT(sent_for(R"(SELECT * { :ann :has ?b . ?b :title ?t FILTER(REGEX(?t, '\\w 3')) })"),
              Not(HasSubstr("REGEX")));
  EXPECT_THAT(sent_for("SELECT ?s { ?s a ?kind FILTER(?s != :book0) } ORDER BY ?s LIMIT 2"), Not(HasSubstr("LIMIT")));
}

TEST_F(TwoEndpoints, FromAndGraphReachBoth) {
  for (const auto& [query, sign] : {std::pair{"SELECT * FROM <urn:g> { ?s a ?o }", "FROM <urn:g>"},
                                    {"SELECT * { GRAPH <urn:g> { ?s a ?o } }", "GRAPH <urn:g>"}}) {
    loans_.server.clear_log();
    const Asked asked = ask(query, {"--endpoint", books_.url(), "--endpoint", loans_.url()});
    EXPECT_THAT(asked.stats, HasSubstr("\"complete\":true"));
    EXPECT_THAT(loans_.queries(), AllOf(Not(IsEmpty()), Each(HasSubstr(sign))));
  }
}

TEST(Explain, ShowsWhatEachEndpointGets) {
  const ScratchFolder folder;
  const std::string file = folder.write("void.ttl", R"(@prefix void: <http://rdfs.org/ns/void#> .
      [] void:sparqlEndpoint <http://one.example/> ; void:propertyPartition [ void:property <urn:p> ] .
      [] void:sparqlEndpoint <http://two.example/> ; void:propertyPartition [ void:property <urn:q> ] .)");
  const auto explained = [&](const char* query) { return run_wend({"explain", "--void", file, "-e", query}).out; };
  EXPECT_THAT(run_wend({"explain", "--endpoint", "http://one.example/", "-e", "ASK { ?s ?p ?o }"}).out,
              HasSubstr("<http://one.example/> gets the whole query"));
  EXPECT_THAT(explained("SELECT * { { SELECT ?s { ?s <urn:p> ?o } LIMIT 5 } ?s <urn:q> ?z }"),
              ::testing::ContainsRegex(R"(SERVICE <http://one.example/> \{[^}]*\}[^}]*LIMIT 5)"));
}

TEST(Service, ALimitAroundItGoesAlong) {
  const TestEndpoint endpoint(shelf);
  EXPECT_THAT(ask(fmt::format("SELECT * {{ SERVICE <{}> {{ ?s :year ?y }} }} LIMIT 3", endpoint.url()), {}).rows,
              SizeIs(3));
  EXPECT_THAT(endpoint.queries(), ElementsAre(HasSubstr("LIMIT 3")));
}

TEST(Prefixes, WellKnownOnesAreAssumedWithANoteAndDeclaredToTheEndpointUnlessThatIsRefused) {
  const TestEndpoint endpoint(
      "<http://www.wikidata.org/entity/Q1> <http://www.wikidata.org/prop/direct/P31> :universe .");
  const char* query = "SELECT ?kind { wd:Q1 wdt:P31 ?kind }";
  const Asked asked = ask(query, {"--endpoint", endpoint.url()});
  EXPECT_THAT(asked.rows, ElementsAre(":universe"));
  EXPECT_THAT(asked.err, HasSubstr("PREFIX wdt: <http://www.wikidata.org/prop/direct/>"));
  const Asked strict = ask(query, {"--endpoint", endpoint.url(), "--strict-prefixes"});
  EXPECT_EQ(strict.status, 2);
  EXPECT_THAT(strict.err, HasSubstr("'wd:' is not declared"));
  EXPECT_THAT(ask("SELECT (geo:wktLiteral AS ?x) {}", {}).rows, Contains(HasSubstr("geosparql#")));
  EXPECT_THAT(ask("SELECT (geo:lat AS ?x) {}", {}).rows, Contains(HasSubstr("wgs84_pos#")));
}

}  // namespace
}  // namespace wend::testing
