#include "rdf/readers/limits.hpp"
#include "tests/rdf/reading.hpp"

namespace wend::testing {
namespace {

using ::testing::ElementsAre;

Outcome fetched_jsonld(const std::string& json, const rdf::RemoteContexts& contexts = {}) {
  return read_source({.bytes = json, .base = document_url, .media_type = "application/ld+json", .contexts = &contexts});
}

std::string node_with(const std::string& members) {
  return R"({"@context": {"@vocab": "http://a.example/"}, "@id": "s",)"
         "\n" +
         members + "}";
}

Outcome fetched_node(const std::string& members) { return fetched_jsonld(node_with(members)); }

void offer(rdf::RemoteContexts& contexts, const std::string& name, const std::string& context) {
  const std::string url = "http://a.example/" + name;
  contexts[url] = {url, R"({"@context": )" + context + "}"};
}

TEST(JsonLd, NumbersAndBooleansGetTheirCanonicalForms) {
  EXPECT_TRUE(gives(fetched_node(R"("p": [1, 2.0, -0, 0.1, 1e21, 12345678901234567890, 1e999, true])"),
                    ":s :p 1, 2, 0, 1.0E-1, 1.0E21, 12345678901234567890, 'INF'^^xsd:double, true ."));
}

TEST(JsonLd, AJsonLiteralIsCanonical) {
  EXPECT_TRUE(gives(fetched_node(R"("p": {"@type": "@json", "@value": {"b": [1.50, 1e-7, 1E2], "a": "\u00e9\n"}})"),
                    R"(:s :p '{"a":"é\\n","b":[1.5,1e-7,100]}'^^rdf:JSON .)"));
}

TEST(JsonLd, ListsMapsReversePropertiesAndGraphsBecomeTriples) {
  EXPECT_TRUE(gives(fetched_jsonld(R"({
    "@context": {"@vocab": "http://a.example/", "steps": {"@container": "@list"}, "name": {"@container": "@language"},
                 "parent": {"@reverse": "child", "@type": "@id"}, "byId": {"@container": "@id"}},
    "@id": "s", "steps": [1, [2]], "name": {"EN": "a", "@none": "b"}, "parent": "t", "byId": {"u": {"p": 3}},
    "@graph": {"@id": "v", "@type": "T"}})"),
                    ":s :steps (1 (2)) ; :name 'a'@en, 'b' ; :byId :u . :t :child :s . :u :p 3 . :v a :T ."));
}

TEST(JsonLd, OfTwoMembersWithOneKeyTheLastCounts) {
  EXPECT_TRUE(gives(fetched_node(R"("q": 1, "p": 2, "q": 3)"), ":s :p 2 ; :q 3 ."));
}

TEST(JsonLd, AnyTextMayLabelABlankNode) {
  const Outcome outcome = fetched_node(R"("p": [{"@id": "_:a b"}, {"@id": "_:a_20b"}, {"@id": "_:b1"}, {}])");
  EXPECT_TRUE(gives(outcome, ":s :p [], [], [], [] ."));
  EXPECT_THAT(to_text(outcome.triples), ::testing::Not(::testing::HasSubstr("a b")));
}

TEST(JsonLd, OtherJsonIsNotRdfAndNoError) {
  for (const char* json : {R"({"dc:title": "x", "id": 3})", R"([{"a": broken)"}) {
    const Outcome outcome = read_fetched(json, "application/json");
    EXPECT_FALSE(outcome.is_rdf);
    EXPECT_TRUE(gives(outcome, ""));
  }
}

TEST(JsonLd, ALocalFileOfOtherJsonIsAnError) { EXPECT_TRUE(gives(read_local(R"({"a": 1})", "a.json"), "", "not RDF")); }

TEST(JsonLdContexts, DocumentsThatShareOneEachGetTheirOwnBaseAndItsCurrentTermsAndFaults) {
  const auto read_at = [](const std::string& base, const std::string& context) {
    rdf::RemoteContexts contexts;
    offer(contexts, "terms", context);
    return read_source({.bytes = R"({"@context": "/terms", "@id": "s", "p": 1})", .base = base, .contexts = &contexts});
  };
  for (const std::string base : {"http://a.example/x/", "http://a.example/y/", "http://a.example/x/"}) {
    const std::string subject = "@base <" + base + "> . <s> ";
    EXPECT_TRUE(gives(read_at(base, R"({"p": "a:p"})"), subject + "<a:p> 1 ."));
    EXPECT_TRUE(gives(read_at(base, R"({"p": "a:q"})"), subject + "<a:q> 1 ."));
    EXPECT_TRUE(gives(read_at(base, R"({"@vocab": "#"})"), subject + "<#p> 1 ."));
    EXPECT_TRUE(gives(read_at(base, R"({"p": "a:p", "q": 1})"), subject + "<a:p> 1 .", "invalid term definition"));
  }
}

TEST(JsonLdContexts, AllThatAreMissingAreAskedForAtOnceAndNoTripleIsGiven) {
  const Outcome outcome = fetched_jsonld(
      R"([{"@id": "s", "a:p": 1}, {"@context": ["one#x", {"@import": "two", "t": {"@context": "one"}}]}])");
  EXPECT_TRUE(gives(outcome, ""));
  EXPECT_THAT(outcome.missing_contexts, ElementsAre("http://a.example/one", "http://a.example/two"));
}

TEST(JsonLdContexts, OneThatAContextNamesIsRelativeToWhereThatWasFound) {
  rdf::RemoteContexts contexts{{"http://a.example/one", {"http://b.example/x/one", R"({"@context": "two"})"}}};
  const std::string json = R"({"@context": "one", "@id": "s", "p": 1})";
  EXPECT_THAT(fetched_jsonld(json, contexts).missing_contexts, ElementsAre("http://b.example/x/two"));
  contexts["http://b.example/x/two"] = {"http://b.example/x/two",
                                        "\uFEFF"
                                        R"({"@context": {"p": "http://a.example/p"}})"};
  EXPECT_TRUE(gives(fetched_jsonld(json, contexts), ":s :p 1 ."));
}

TEST(JsonLdContexts, OneThatIsAwayIsNamedAndCostsOnlyItsTerms) {
  const rdf::RemoteContexts contexts{{"http://a.example/gone", {.error = "status 404"}}};
  EXPECT_TRUE(gives(fetched_jsonld(R"({"@context": ["gone", {"p": "a:p"}], "@id": "s", "p": 1, "q": 2})", contexts),
                    ":s <a:p> 1 .", "\"http://a.example/gone\" could not be loaded: status 404"));
}

TEST(JsonLdContexts, OneThatIncludesItselfIsAnError) {
  rdf::RemoteContexts contexts;
  offer(contexts, "loop", R"(["loop", "loop"])");
  EXPECT_TRUE(gives(fetched_jsonld(R"({"@context": "loop"})", contexts), "", "includes itself"));
}

TEST(JsonLdContexts, TheContextOfALinkHeaderAppliesToPlainJsonOnly) {
  rdf::RemoteContexts contexts;
  offer(contexts, "terms", R"({"id": "@id", "p": "a:p"})");
  rdf::Source source{.bytes = R"({"id": "s", "p": 1})",
                     .base = document_url,
                     .media_type = "application/json",
                     .contexts = &contexts,
                     .context_url = "http://a.example/terms"};
  EXPECT_TRUE(gives(read_source(source), ":s <a:p> 1 ."));
  source.media_type = "application/ld+json";
  EXPECT_TRUE(gives(read_source(source), "", "no context gives it an IRI"));
}

TEST(JsonLdRecovery, AnInvalidValueCostsOnlyItself) {
  for (const std::string bad : {R"("q": {"@value": 1, "@language": "en"})", R"("@type": 5)", R"("q": {"@id": 7})",
                                R"("q": {"@value": "x", "@id": "y"})", R"("@reverse": {"q": 1})"}) {
    EXPECT_TRUE(gives(fetched_node(R"("p": 1,)" + bad + R"(, "r": 2)"), ":s :p 1 ; :r 2 .", "line 2")) << bad;
  }
}

TEST(JsonLdRecovery, ATermWithABadDefinitionGivesNothing) {
  EXPECT_TRUE(gives(fetched_jsonld(R"({"@context": {"@vocab": "a:", "q": {"@type": 1}}, "@id": "s", "p": 1, "q": 2})"),
                    ":s <a:p> 1 .", "invalid type mapping for the term \"q\""));
}

TEST(JsonLdRecovery, AMemberThatIsNotJsonCostsOnlyItself) {
  for (const std::string bad :
       {R"("q": NaN)", R"("q": /a)", R"("q": "a "tall" tree")", R"("q": "\x, y")", R"("q": )", R"(q: {"a": [1, 2]})",
        R"("q": [tru])", R"("q": {"@value": "x", "@language": en})", R"("q": {"@list": [1, x]})"}) {
    const Outcome outcome = fetched_node(R"("p": 1,)" + bad + R"(, "r": 2)");
    EXPECT_TRUE(gives(outcome, ":s :p 1 ; :r 2 .", "line 2")) << bad;
  }
}

TEST(JsonLdRecovery, AMissingCommaCostsNothing) {
  EXPECT_TRUE(gives(fetched_node(R"("p": "a" "q": [{"@id": "t"}{"@id": "u"}])"), ":s :p 'a' ; :q :t, :u .", "line 2"));
}

TEST(JsonLdRecovery, CommentsTrailingCommasAndRawLineBreaksPassOnTheWebOnly) {
  for (const std::string members :
       {"\"p\": \"a\\nb\" /* why */", "// 5\"\n\"p\": \"a\\nb\"", "\"p\": [\"a\\nb\",],", "\"p\": \"a\nb\""}) {
    EXPECT_TRUE(gives(fetched_node(members), R"(:s :p "a\nb" .)"));
    EXPECT_TRUE(gives(read_local(node_with(members), "a.jsonld"), "", "invalid JSON"));
  }
}

TEST(JsonLdRecovery, ADocumentCutAnywhereGivesOnlyTriplesOfTheWhole) {
  const std::string whole = node_with(R"("p": [123, {"@value": "x", "@language": "en"}], "q": {"r": 1.5, "@id": "t"})");
  const std::vector<Tuple> all = fetched_jsonld(whole).triples;
  for (std::size_t size = 1; size < whole.size(); ++size) {
    const Outcome outcome = fetched_jsonld(whole.substr(0, size));
    EXPECT_TRUE(std::ranges::includes(all, outcome.triples)) << whole.substr(0, size);
    EXPECT_NE(outcome.faults(), "") << whole.substr(0, size);
  }
  EXPECT_EQ(fetched_jsonld(whole.substr(0, whole.size() - 1)).triples, all);
}

TEST(JsonLdLimits, ErrorsAreSkippedUpToTheLimit) {
  const auto after = [](std::size_t errors) { return fetched_node(repeated(R"("q": x, )", errors) + R"("p": 1)"); };
  EXPECT_TRUE(gives(after(rdf::limits::recoveries), ":s :p 1 .", "invalid JSON"));
  EXPECT_TRUE(gives(after(rdf::limits::recoveries + 1), "", "invalid JSON"));
}

TEST(JsonLdLimits, ValuesNestUpToTheLimit) {
  const auto nested = [](std::size_t depth) {
    return fetched_node(repeated(R"("p": {)", depth - 1) + repeated("}", depth - 1) + R"(, "q": 1)");
  };
  EXPECT_EQ(nested(rdf::limits::nesting).faults(), "");
  for (const std::size_t depth : {rdf::limits::nesting + 1, std::size_t{100'000}}) {
    const Outcome outcome = nested(depth);
    EXPECT_THAT(outcome.faults(), ::testing::HasSubstr("deeper than the limit of 512"));
    EXPECT_EQ(outcome.triples.size(), rdf::limits::nesting);
  }
}

TEST(JsonLdLimits, AFetchedDocumentHasValuesUpToTheLimit) {
  const auto with = [](std::size_t values) {
    return fetched_jsonld(R"({"@a": [0)" + repeated(",0", values - 3) + "]}");
  };
  EXPECT_TRUE(gives(with(rdf::limits::json_values), ""));
  EXPECT_TRUE(gives(with(rdf::limits::json_values + 1), "", "more JSON values than the limit of 4000000"));
}

TEST(JsonLdLimits, ContextsChainUpToTheLimit) {
  const auto chain = [](std::size_t length) {
    rdf::RemoteContexts contexts;
    for (std::size_t i = 1; i <= length; ++i) {
      offer(contexts, std::to_string(i), i == length ? R"({"p": "a:p"})" : '"' + std::to_string(i + 1) + '"');
    }
    return fetched_jsonld(R"({"@context": "1", "@id": "s", "p": 1})", contexts);
  };
  EXPECT_TRUE(gives(chain(rdf::limits::context_chain), ":s <a:p> 1 ."));
  EXPECT_TRUE(gives(chain(rdf::limits::context_chain + 1), "", "longer than the limit of 16"));
}

TEST(JsonLdLimits, ADocumentNamesContextsUpToTheLimit) {
  const auto naming = [](std::size_t count) {
    rdf::RemoteContexts contexts;
    for (std::size_t i = 0; i < count; ++i) offer(contexts, std::to_string(i), "{}");
    return fetched_jsonld(R"({"@context": [)" + numbered(R"("$", )", count) + "{}]}", contexts);
  };
  EXPECT_TRUE(gives(naming(rdf::limits::remote_contexts), ""));
  EXPECT_TRUE(gives(naming(rdf::limits::remote_contexts + 1), "", "more remote contexts than the limit of 64"));
}

TEST(JsonLdLimits, ContextsApplyAtOnceUpToTheLimit) {
  const auto with = [](std::size_t layers) {
    return fetched_jsonld(R"({"@context": {"T": {"@id": "a:T", "@context": {}}}, "@id": "s", "@type": ["T")" +
                          repeated(R"(, "T")", layers - 2) + "]}");
  };
  EXPECT_TRUE(gives(with(rdf::limits::context_layers), ":s a <a:T> ."));
  EXPECT_TRUE(gives(with(rdf::limits::context_layers + 1), ":s a <a:T> .", "more contexts apply at once"));
}

TEST(JsonLdLimits, TermsDependOnEachOtherUpToTheLimit) {
  const auto chain = [](std::size_t length) {
    std::string terms;
    for (std::size_t i = 1; i < length; ++i)
      terms += "\"t" + std::to_string(i) + "\": \"t" + std::to_string(i + 1) + "\", ";
    return fetched_jsonld(R"({"@context": {)" + terms + "\"t" + std::to_string(length) +
                          R"(": "a:p"}, "@id": "s", "t1": 1})");
  };
  EXPECT_TRUE(gives(chain(rdf::limits::nesting), ":s <a:p> 1 ."));
  EXPECT_TRUE(gives(chain(rdf::limits::nesting + 1), "", "deeper than the limit of 512"));
}

}  // namespace
}  // namespace wend::testing
