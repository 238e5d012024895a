#include <map>

#include "tests/rdf/reading.hpp"

namespace wend::testing {
namespace {

constexpr std::string_view json_ld = "application/ld+json";

TEST(Omissions, WhatJsonLdDropsIsAnErrorOnTheWebAndAWarningInAFile) {
  for (const auto& [members, fault] : std::map<std::string, std::string>{
           {R"("a:q": {"@id": "http://a.example/old mill", "a:p": 2})", "the node \"http://a.example/old mill\""},
           {R"("a:q r": 2)", "the property \"a:q r\""},
           {R"("@type": "a:T T")", "the type \"a:T T\""},
           {R"("a:q": {"@value": "x", "@language": "a b"})", "the value \"x\""},
           {R"("name": 2)", "the key \"name\""}}) {
    const std::string json = R"({"@id": "s", "a:p": 1, )" + members + "}";
    EXPECT_TRUE(gives(read_fetched(json, json_ld), ":s <a:p> 1 .", fault));
    const Outcome local = read_local(json, "a.jsonld");
    EXPECT_TRUE(gives(local, ":s <a:p> 1 ."));
    ASSERT_THAT(local.repairs, ::testing::SizeIs(1));
    EXPECT_THAT(local.repairs.front().message, ::testing::HasSubstr(fault));
  }
}

TEST(Omissions, AnErrorInLocalJsonSaysWhatWasFound) {
  for (const auto& [json, found] : std::map<std::string, std::string>{{R"({"@id": nope})", "found \"nope\""},
                                                                      {R"({"@id": "s",})", "found '}'"},
                                                                      {R"({"@id": "s")", "found the end"}}) {
    EXPECT_TRUE(gives(read_local(json, "a.jsonld"), "", found));
  }
  EXPECT_TRUE(gives(read_local(R"({"a": 1})", "a.json"), "", "found JSON without @context"));
}

TEST(Omissions, RdfInASyntaxWithoutAReaderIsNamed) {
  EXPECT_TRUE(gives(read_fetched("<TriX xmlns='http://www.w3.org/2004/03/trix/trix-1/'/>", "text/xml"), "", "TriX"));
  EXPECT_TRUE(gives(read_fetched("<Ontology xmlns='http://www.w3.org/2002/07/owl#'/>", "text/xml"), "", "OWL/XML"));
}

TEST(EmbeddedRdf, EachRdfElementOfOtherXmlIsReadWithTheBaseAndLanguageAroundIt) {
  const std::string part = "<r:RDF><r:Description r:about='s' a:p='1'/></r:RDF>";
  const std::string xml = "<svg xmlns='a:svg' xmlns:a='a:' xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#'>" +
                          part + "<g xml:base='/x/' xml:lang='en'>text" + part + "</g></svg>";
  for (const char* type : {"image/svg+xml", "application/rdf+xml"}) {
    EXPECT_TRUE(gives(read_fetched(xml, type), ":s <a:p> '1' . </x/s> <a:p> '1'@en ."));
  }
}

TEST(ActivityStreams, TheMediaTypeOrItsProfileImpliesTheContext) {
  const std::string url = "https://www.w3.org/ns/activitystreams";
  const rdf::RemoteContexts contexts{{url, {url, R"({"@context": {"id": "@id", "name": "a:name"}})"}}};
  for (const std::string& type : {std::string("application/activity+json"), "application/ld+json; profile=" + url}) {
    EXPECT_TRUE(gives(read_source({.bytes = R"({"@context": {"p": "a:p"}, "id": "s", "name": "n", "p": 1})",
                                   .base = document_url,
                                   .media_type = type,
                                   .contexts = &contexts}),
                      ":s <a:name> 'n' ; <a:p> 1 ."));
  }
}

TEST(JsonLdGraphs, EachTripleIsAnnouncedWithItsGraph) {
  std::string graph;
  std::map<std::string, std::string> graphs;
  const rdf::Source source{.bytes = R"({"@context": {"in": {"@id": "a:in", "@container": ["@graph", "@id"]}},
                                        "@graph": [{"@id": "a:g", "a:p": "outer", "@graph": {"a:p": "inner"}},
                                                   {"in": {"a:h": {"a:p": "mapped"}}}]})",
                           .base = document_url,
                           .on_graph = [&graph](rdf::TermView name) { graph = name.value; }};
  rdf::read(source, [&](rdf::TermView, rdf::TermView, rdf::TermView o) { graphs[std::string(o.value)] = graph; });
  EXPECT_EQ(graphs, (decltype(graphs){{"outer", ""}, {"inner", "a:g"}, {"mapped", "a:h"}, {"a:h", ""}}));
}

}  // namespace
}  // namespace wend::testing
