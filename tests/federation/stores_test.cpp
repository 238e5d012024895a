#include <fmt/core.h>
#include <gmock/gmock.h>
#include <re2/re2.h>

#include "evaluation/remote/bind_join_source.hpp"
#include "tests/federation/endpoints.hpp"
#include "web/endpoint/error_message.hpp"

namespace wend::testing {
namespace {

using ::testing::Each;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;
using ::testing::SizeIs;

/// Replaces a regular expression in each query before it is answered, and another in each answer.
TestEndpoint::Habit dialect(const std::string& in_query, const std::string& as_read, const std::string& in_answer,
                            const std::string& as_printed) {
  return [=](const HttpRequest& request, TestEndpoint& self) {
    std::string query = request.parameter("query");
    if (!in_query.empty()) RE2::GlobalReplace(&query, in_query, as_read);
    HttpReply reply = self.reply(query);
    if (!in_answer.empty()) RE2::GlobalReplace(&reply.body, in_answer, as_printed);
    return reply;
  };
}

/// Asks over a local file and an endpoint.
Asked ask_beside(const std::string& turtle, const TestEndpoint& endpoint, const std::string& query) {
  const ScratchFolder folder;
  return ask(query,
             {"--data", folder.write("data.ttl", std::string(example_prefix) + turtle), "--endpoint", endpoint.url()});
}

TEST(Respelling, ARowIsJoinedByItsNumberAndKeepsTheTermThatWasSent) {
  const TestEndpoint endpoint(":north :depth 1.50 . :south :depth 2.25 .", dialect("", "", R"(1\.50)", "1.5"));
  const Asked asked =
      ask_beside(":skiff :draught 1.50 .", endpoint, "SELECT ?pier ?m { :skiff :draught ?m . ?pier :depth ?m }");
  EXPECT_EQ(asked.status, 0) << asked.err;
  EXPECT_THAT(asked.rows, ElementsAre(":north\t1.50"));
}

TEST(Respelling, AValueThatItPrintsOtherwiseThanAFileIsNotJoinedInSilence) {
  const TestEndpoint endpoint(":north :depth 1.50 .", dialect("", "", R"(1\.50)", "1.5"));
  const Asked asked =
      ask_beside(":skiff :draught 1.50 .", endpoint, "SELECT * { ?pier :depth ?m OPTIONAL { ?boat :draught ?m } }");
  EXPECT_EQ(asked.status, 3);
  EXPECT_THAT(asked.err, HasSubstr("may be its spelling of \"1.50\""));
}

TEST(Respelling, WhatAnEndpointHasJudgedIsNotJudgedAgain) {
  const TestEndpoint endpoint(":skiff :afloat true . :wreck :afloat false .",
                              dialect("", "", R"("true"(.{0,80}?#)boolean)", R"("1"\1integer)"));
  const Asked asked =
      ask_beside(":yawl :afloat true . :raft :afloat 1 .", endpoint, "SELECT * { ?boat :afloat ?v FILTER(?v = true) }");
  EXPECT_THAT(asked.rows, ElementsAre(":skiff\t1", ":yawl\ttrue"));
}

TEST(Respelling, ARowThatFitsNoKeyMakesTheAnswerIncomplete) {
  const TestEndpoint endpoint(":skiff :berth 1 . :yawl :berth 2 .", dialect("", "", "yawl", "ketch"));
  const Asked asked = ask_beside(":fleet :has :skiff, :yawl .", endpoint,
                                 "SELECT ?n { VALUES ?boat { :skiff :yawl } ?boat :berth ?n }");
  EXPECT_EQ(asked.status, 3);
  EXPECT_THAT(asked.rows, ElementsAre("1"));
}

TEST(Respelling, AStringIsFoundInEachSpellingThatAStoreTellsApartAndCountsOnce) {
  const TestEndpoint old_store(":skiff :code 'K7'^^<urn:string> . :yawl :code 'K7' .",
                               dialect("http://www.w3.org/2001/XMLSchema#string", "urn:string", "urn:string",
                                       "http://www.w3.org/2001/XMLSchema#string"));
  const TestEndpoint new_store(":skiff :code 'K7' . :yawl :code 'K7' .");
  for (const TestEndpoint* endpoint : {&old_store, &new_store}) {
    for (const std::string& where :
         {std::string("?boat :code 'K7'"), std::string(":ticket :for ?code . ?boat :code ?code"),
          ":ticket :for ?code SERVICE <" + endpoint->url() + "> { ?boat :code ?code }"}) {
      EXPECT_THAT(ask_beside(":ticket :for 'K7' .", *endpoint, "SELECT ?boat { " + where + " }").rows,
                  ElementsAre(":skiff", ":yawl"))
          << where;
    }
  }
}

TEST(Respelling, ATagGoesOutAsItWasWrittenOrReceived) {
  const auto keeps_case = dialect("EN-x-Sea", "x-cased", "x-cased", "EN-x-Sea");
  const TestEndpoint signs(":sign :reads 'quay'@x-cased .", keeps_case);
  const TestEndpoint places(":pier :name 'quay'@x-cased .", keeps_case);
  for (const char* where :
       {":sign :reads ?word . ?place :name ?word", ":sign :reads [] . ?place :name 'quay'@EN-x-Sea"}) {
    EXPECT_THAT(
        ask(fmt::format("SELECT ?place {{ {} }}", where), {"--endpoint", signs.url(), "--endpoint", places.url()}).rows,
        ElementsAre(":pier"));
  }
}

TestEndpoint::Habit refusing(std::string text) {
  return [text = std::move(text)](const HttpRequest& request, TestEndpoint& self) {
    const std::string query = request.parameter("query");
    return query.find(text) == std::string::npos ? self.reply(query) : HttpReply::error(400);
  };
}

TEST(BadKeys, OneCostsOnlyItselfAlsoInAService) {
  const TestEndpoint endpoint(numbered(400, ":boat{0} :berth {0} ."), refusing("/boat123>"));
  for (const std::string& part :
       {std::string("?boat :berth ?n"), "SERVICE <" + endpoint.url() + "> { ?boat :berth ?n }"}) {
    const Asked asked =
        ask_beside("", endpoint, "SELECT * { VALUES ?boat { " + numbered(400, ":boat{0}") + "} " + part + " }");
    EXPECT_EQ(asked.status, 3) << asked.err;
    EXPECT_THAT(asked.rows, SizeIs(399));
  }
}

TEST(BadKeys, AServiceThatRefusesEveryBlockFailsAfterABoundedSearch) {
  const TestEndpoint endpoint("", refusing("berth"));
  const Asked asked = ask(fmt::format("SELECT * {{ VALUES ?boat {{ {} }} SERVICE <{}> {{ ?boat :berth ?n }} }}",
                                      numbered(400, ":boat{0}"), endpoint.url()),
                          {});
  EXPECT_EQ(asked.status, 1);
  EXPECT_THAT(endpoint.queries(), SizeIs(1 + 2 * evaluation::max_fruitless_splits));
}

TEST(BlankNodes, TheirRequestKeepsTheAnchorsAndTheLimitOfTheQuery) {
  TestEndpoint one(numbered(300, ":boat{0} :hull [ :length {0} ] ."), row_cap(100, false));
  const TestEndpoint two(numbered(300, ":boat{0} :hull [ :length -{0} ] ."), row_cap(100, false));
  const std::vector<std::string> both{"--endpoint", one.url(), "--endpoint", two.url()};
  const Asked anchored = ask("SELECT ?length { :boat7 :hull ?hull OPTIONAL { ?hull :length ?length } }", both);
  EXPECT_EQ(anchored.status, 0) << anchored.err;
  EXPECT_THAT(anchored.rows, ElementsAre("-7", "7"));

  one.server.clear_log();
  const Asked limited = ask("SELECT ?hull { ?boat :hull ?hull } LIMIT 3", both);
  EXPECT_EQ(limited.status, 0) << limited.err;
  EXPECT_THAT(limited.rows, SizeIs(3));
  EXPECT_THAT(one.queries("SELECT"), Each(HasSubstr("LIMIT 3")));
}

TEST(VendorParts, AFunctionAndATextSearchGoToEachEndpointOfTheirPattern) {
  const auto knows_them = dialect(R"((\?\w+) <bif:contains> ("\w+") \.|<bif:strstr>\((\?\w+), ("\w+")\))",
                                  R"(FILTER(CONTAINS(\1\3, \2\4)))", "", "");
  const TestEndpoint one(":mill :name 'old mill' . :weir :name 'weir' .", knows_them);
  const TestEndpoint two(":race :name 'mill race' .", knows_them);
  const Asked asked = ask("SELECT ?it { ?it :name ?name . ?name bif:contains 'mill' }",
                          {"--endpoint", one.url(), "--endpoint", two.url()});
  EXPECT_THAT(asked.rows, ElementsAre(":mill", ":race")) << asked.err;
  EXPECT_THAT(asked.stats, HasSubstr("\"complete\":true"));

  const TestEndpoint three(":race :name 'race' .", dialect("<bif:length>", "STRLEN", "", ""));
  const TestEndpoint four(":weir :name 'dam' .", dialect("<bif:length>", "STRLEN", "", ""));
  const Asked bound = ask("SELECT ?n { ?it :name ?name FILTER(bif:length(?name) > 0) BIND(bif:length(?name) AS ?n) }",
                          {"--endpoint", three.url(), "--endpoint", four.url()});
  EXPECT_THAT(bound.rows, ElementsAre("3", "4")) << bound.err;
  EXPECT_THAT(bound.err, Not(HasSubstr("unknown")));
}

TEST(VendorParts, OneThatNoEndpointCanBeSentMakesTheAnswerIncomplete) {
  const TestEndpoint one(":skiff :at 1 .");
  const TestEndpoint two(":reef :lies 2 .");
  const std::vector<std::string> both{"--endpoint", one.url(), "--endpoint", two.url()};
  const Asked asked = ask("SELECT * { ?a :at ?x . ?b :lies ?y FILTER(<urn:near>(?x, ?y)) }", both);
  EXPECT_THAT(asked.err, HasSubstr("<urn:near> is unknown"));
  EXPECT_THAT(asked.stats, HasSubstr("vendor_unsent"));
  const Asked service = ask("SELECT * { ?a :at ?x . ?b :lies ?y SERVICE wikibase:around { ?z :near [] } }", both);
  EXPECT_EQ(service.status, 1);
  EXPECT_THAT(service.err, HasSubstr("built into some store"));
}

TEST(LabelService, GivesLabelsOverAnySourceAndHintsAreDropped) {
  const ScratchFolder folder;
  const std::vector<std::string> data{"--data", folder.write("data.ttl", std::string(example_prefix) + R"(
      PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> PREFIX skos: <http://www.w3.org/2004/02/skos/core#>
      :bay a :Place ; rdfs:label 'bay'@en, 'baai'@nl ; skos:altLabel 'cove'@en ; :near 5 .
      :reef a :Place ; rdfs:label 'reef'@en . <http://www.wikidata.org/entity/Q7> a :Place .)")};
  const char* service = "SERVICE wikibase:label { bd:serviceParam wikibase:language '[AUTO_LANGUAGE],nl,en'";
  EXPECT_THAT(ask(fmt::format("SELECT ?xLabel ?xAltLabel ?yLabel {{ hint:Query hint:optimizer 'None' . ?x a :Place {} "
                              "}} OPTIONAL {{ ?x :near ?y }} }}",
                              service),
                  data)
                  .rows,
              ElementsAre("\"Q7\"\t\t", "\"baai\"@nl\t\"cove\"@en\t\"5\"", "\"reef\"@en\t\t"));
  EXPECT_THAT(ask(fmt::format("SELECT ?x {{ ?x a :Place {} . ?x rdfs:label ?name }} FILTER(STRSTARTS(?name, 'ba')) }}",
                              service),
                  data)
                  .rows,
              ElementsAre(":bay"));
}

TEST(Dumps, AllPagesOfADumpAndOfADescriptionAreReadOrTheAnswerIsCutShort) {
  HttpServer files;
  const auto page = [&](const std::string& path, const std::string& turtle, const std::string& next) {
    HttpReply reply =
        HttpReply::turtle(std::string(example_prefix) + "PREFIX void: <http://rdfs.org/ns/void#> " + turtle);
    if (!next.empty()) reply.headers.emplace_back("Link", "<" + next + ">; rel=\"next\"");
    files.route(path, reply);
  };
  page("/void", ":skiffs a void:Dataset ; void:dataDump </skiffs> .", "/void2");
  page("/void2", ":yawls a void:Dataset ; void:dataDump </yawls> .", "/void3");
  page("/void3", ":yawls :note 'no VoID' .", "/void");
  page("/skiffs", ":skiff1 :berth 1 .", "/skiffs2");
  page("/skiffs2", ":skiff2 :berth 2 .", "/skiffs3");
  page("/skiffs3", "", "");
  page("/yawls", ":yawl :berth 3 .", "/yawls");
  const std::string query = "SELECT ?n { ?boat :berth ?n }";
  const Asked whole = ask(query, {"--void", files.url("/void")});
  EXPECT_EQ(whole.status, 0) << whole.err;
  EXPECT_THAT(whole.rows, ElementsAre("1", "2", "3"));

  page("/lost-dump", ":punts a void:Dataset ; void:dataDump </punts> .", "");
  page("/punts", ":punt :berth 4 .", "/gone");
  page("/lost-void", ":yawls a void:Dataset ; void:dataDump </yawls> .", "/gone");
  for (const char* description : {"/lost-dump", "/lost-void"}) {
    const Asked cut = ask(query, {"--void", files.url(description)});
    EXPECT_EQ(cut.status, 3) << description;
    EXPECT_THAT(cut.rows, SizeIs(1));
    EXPECT_THAT(cut.err, HasSubstr("/gone"));
  }
}

TEST(Dumps, ADatasetWithoutAnEndpointIsReadFromThemIfItMayMatchAndThroughTheCache) {
  HttpServer files;
  HttpReply boats = HttpReply::turtle(std::string(example_prefix) + ":skiff :berth 1 .");
  boats.headers.emplace_back("Cache-Control", "max-age=3600");
  files.route("/boats.ttl", boats);
  const TestEndpoint endpoint(":yawl :berth 2 .");
  const ScratchFolder folder;
  const std::string file =
      folder.write("void.ttl", fmt::format(R"({}PREFIX void: <http://rdfs.org/ns/void#>
      :boats a void:Dataset ; void:dataDump <{}> ; void:propertyPartition [ void:property :berth ] .
      :gone a void:Dataset ; void:dataDump <{}> ; void:propertyPartition [ void:property :flag ] .)",
                                           example_prefix, files.url("/boats.ttl"), files.url("/gone.ttl")));
  for (int twice = 0; twice < 2; ++twice) {
    const Asked asked = ask("SELECT ?n { ?boat :berth ?n }",
                            {"--void", file, "--endpoint", endpoint.url(), "--cache", folder.path("cache")});
    EXPECT_EQ(asked.status, 0) << asked.err;
    EXPECT_THAT(asked.rows, ElementsAre("1", "2"));
  }
  EXPECT_THAT(files.targets(), ElementsAre("/boats.ttl"));
  EXPECT_EQ(ask("SELECT * { ?boat :flag ?flag }", {"--void", file}).status, 3);
  EXPECT_THAT(ask("SELECT * { ?boat :crew ?crew }", {"--void", file}).err,
              HasSubstr("no dataset for ?boat <http://example.org/crew>"));
}

TEST(ServiceDescriptions, ANamedGraphIsAskedByItsNameUnlessItIsPartOfTheDefaultGraph) {
  for (const bool is_union : {false, true}) {
    const TestEndpoint endpoint(":skiff :name 'Tern' .");
    const ScratchFolder folder;
    const std::string file = folder.write(
        "void.ttl", fmt::format(R"({}PREFIX void: <http://rdfs.org/ns/void#>
        PREFIX sd: <http://www.w3.org/ns/sparql-service-description#>
        [] sd:endpoint <{}> ; {} sd:namedGraph [ sd:name <urn:boats#1> ; sd:graph [ void:propertyPartition [ void:property :name ] ] ] ] .)",
                                example_prefix, endpoint.url(),
                                is_union ? "sd:feature sd:UnionDefaultGraph ; sd:defaultDataset [ sd:defaultGraph [] ;"
                                         : "sd:defaultDataset ["));
    EXPECT_THAT(ask("SELECT * { ?boat :flag ?flag }", {"--void", file}).err,
                HasSubstr("no dataset for ?boat <http://example.org/flag>"));
    EXPECT_THAT(endpoint.queries(), IsEmpty());
    EXPECT_THAT(ask("SELECT * { ?boat :name ?name }", {"--void", file}).rows, SizeIs(1));
    EXPECT_EQ(endpoint.server.requests().back().parameter("default-graph-uri"), is_union ? "" : "urn:boats#1");
  }
}

TEST(EndpointErrors, TheCauseIsFoundWhereEachStorePutsIt) {
  for (const char* body :
       {"\nBad join\n\nSPARQL query:\nSELECT", R"({"query":"SELECT","status":"ERROR","exception":"Bad\njoin"})",
        "SPARQL-QUERY: queryStr=SELECT\n{}\njava.util.ExecutionException: x\n\tat y\nCaused by: Bad join\n\tat z",
        "<html><title>Error 400</title><tr><th>MESSAGE:</th><td>Bad join</td></tr></html>"}) {
    EXPECT_EQ(web::error_message_of({.status = 400, .body = body}), "Bad join");
  }
}

TEST(EndpointErrors, ATimeOutIsShownAndNotSentAgain) {
  for (const int status : {429, 503, 504}) {
    const TestEndpoint endpoint("", [status](const HttpRequest&, TestEndpoint&) {
      return HttpReply{
          .status = status, .content_type = "application/json", .body = R"({"exception":"Operation timed out"})"};
    });
    const Asked asked = ask("SELECT * { ?s ?p ?o }", {"--endpoint", endpoint.url()});
    EXPECT_EQ(asked.status, 3);
    EXPECT_THAT(asked.err, HasSubstr("Operation timed out"));
    EXPECT_THAT(endpoint.queries(), SizeIs(1));
  }
}

TEST(VoidCommand, SeveralDumpsMakeOneDescription) {
  const ScratchFolder folder;
  const Ended ended = run_wend(
      {"void", folder.write("a.nt", "<urn:a> <urn:p> <urn:b> ."), folder.write("b.nt", "<urn:b> <urn:p> <urn:c> .")});
  EXPECT_THAT(ended.out, HasSubstr("void:triples 2")) << ended.err;
}

}  // namespace
}  // namespace wend::testing
