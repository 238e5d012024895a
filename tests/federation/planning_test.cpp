#include <gmock/gmock.h>

#include <fmt/core.h>

#include "planner/federation/federate.hpp"
#include "planner/federation/rules.hpp"
#include "planner/federation/void_reader.hpp"
#include "planner/federation/void_writer.hpp"
#include "query/sources/catalog.hpp"
#include "sparql/parser.hpp"
#include "tests/support/paths.hpp"

namespace wend::planner {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using Names = std::vector<std::string>;

constexpr std::string_view planning_prefixes = R"(
  PREFIX void: <http://rdfs.org/ns/void#>
  PREFIX sd: <http://www.w3.org/ns/sparql-service-description#>
  PREFIX owl: <http://www.w3.org/2002/07/owl#>
  PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
  PREFIX social: <http://social.example/terms#>
  PREFIX movies: <http://movies.example/terms#>
  PREFIX enc: <http://encyclopedia.example/terms#>
  PREFIX : <http://catalog.example/void.ttl#>
)";

Descriptions read_descriptions(const std::string& turtle, Names& warnings) {
  VoidReader reader;
  const std::string text = std::string(planning_prefixes) + turtle;
  const rdf::Reading reading = rdf::read({.bytes = text, .name = "void.ttl", .strict = true}, reader.next_document());
  EXPECT_THAT(reading.errors, IsEmpty());
  return reader.descriptions(warnings);
}

VoidStore store_of(const std::string& turtle, Trust trust = {}) {
  Names warnings;
  return VoidStore(read_descriptions(turtle, warnings), trust);
}

/// The paper's figure 3.2, with encyclopedia for DBpedia, movies for LinkedMDB, facts for YAGO and social for Facebook.
std::string film_void() { return testing::read_file(testing::project_file("examples/films/void.ttl")); }

const VoidStore& films() {
  static const VoidStore store = store_of(film_void());
  return store;
}

/// Local names, sorted and joined with spaces.
std::string brief(Names names) {
  std::ranges::sort(names);
  std::string out;
  for (const std::string& name : names) out += (out.empty() ? "" : " ") + name.substr(name.rfind('#') + 1);
  return out;
}

std::string brief(const DatasetSet& datasets, const VoidStore& store = films()) {
  Names names;
  for (const DatasetId id : members(datasets & store.served())) names.push_back(store[id].name);
  return brief(names);
}

sparql::Query parsed(const std::string& text) {
  return sparql::parse_query(std::string(planning_prefixes) + text, "").value();
}

FederatedPlan plan_of(const std::string& where, const VoidStore& store = films(), const OtherSources& others = {}) {
  return plan_federated(parsed("SELECT * { " + where + " }"), store, others);
}

Names chosen(const FederatedPlan& plan) {
  Names sets;
  for (const ExplainedPattern& pattern : plan.patterns) sets.push_back(brief(pattern.datasets));
  return sets;
}

std::size_t occurrences(const std::string& text, const std::string& part) {
  std::size_t count = 0;
  for (std::size_t at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) ++count;
  return count;
}

constexpr const char* all_films = "encyclopedia facts movies places social";
constexpr const char* same_as = "http://www.w3.org/2002/07/owl#sameAs";

/// An empty text is a variable. `among` lists the datasets still selected.
rules::Selected selected(std::string_view subject, std::string_view predicate, std::string_view object,
                         std::string_view among = all_films) {
  const auto term = [](std::string_view iri) { return iri.empty() ? rdf::TermView() : rdf::TermView::iri(iri); };
  return {term(subject), term(predicate), term(object), those(films().served(), [&](DatasetId id) {
            return among.find(brief(Names{films()[id].name})) != std::string_view::npos;
          })};
}

TEST(Rules, Rule1KeepsTheDatasetsThatUseTheVocabularyOfThePredicate) {
  EXPECT_EQ(brief(rule_1(films(), selected("", "http://encyclopedia.example/terms#name", ""))), "encyclopedia");
  EXPECT_EQ(brief(rule_1(films(), selected("", same_as, ""))), all_films);
}

TEST(Rules, Rule2KeepsTheDatasetsThatUseTheVocabularyOfTheClass) {
  const char* producer = "http://movies.example/terms#Producer";
  EXPECT_EQ(brief(rule_2(films(), selected("", "http://www.w3.org/1999/02/22-rdf-syntax-ns#type", producer))),
            "movies");
  EXPECT_EQ(brief(rule_2(films(), selected("", same_as, producer))), all_films);
}

TEST(Rules, Rule3UnitesTheOwnerOfAnObjectFromRule4AndThoseThatLinkToItFromRule5) {
  const rules::Selected pattern = selected("", same_as, "http://encyclopedia.example/Film_1");
  EXPECT_EQ(brief(rule_4(films(), pattern)), "encyclopedia");
  EXPECT_EQ(brief(rule_5(films(), pattern)), "facts movies places");
  EXPECT_EQ(brief(rules::rule_3(rule_4(films(), pattern), rule_5(films(), pattern))),
            "encyclopedia facts movies places");
}

TEST(Rules, Rule6KeepsTheOwnerOfTheSubject) {
  EXPECT_EQ(brief(rule_6(films(), selected("http://encyclopedia.example/Person_1", same_as, ""))), "encyclopedia");
}

TEST(Rules, Rule7KeepsTheOwnerOfTheSubjectIfItHasALinksetWithThePredicate) {
  EXPECT_EQ(brief(rule_7(films(), selected("http://encyclopedia.example/Person_1", same_as, ""))), "encyclopedia");
  EXPECT_EQ(brief(rule_7(films(), selected("http://social.example/user1", same_as, ""))), "");
}

TEST(Rules, Rules8And9FollowAChainInsideADatasetAndAlongALinkset) {
  const rules::Selected first = selected("", same_as, "");
  const rules::Selected second = selected("", "http://movies.example/terms#name", "", "movies");
  EXPECT_EQ(brief(rule_8(films(), first, second).first), "movies");
  EXPECT_EQ(brief(rule_8(films(), first, second).second), "movies");
  EXPECT_EQ(brief(rule_9(films(), first, second).first), "encyclopedia");
  EXPECT_EQ(brief(rule_9(films(), first, second).second), "movies");
}

TEST(Rules, Rules10And11FindASharedObjectInsideOneDatasetAndInAThird) {
  const rules::Selected likes = selected("", "http://social.example/terms#likes", "", "social");
  EXPECT_EQ(brief(rule_10(films(), selected("", same_as, ""), likes)), "social");
  EXPECT_EQ(brief(rule_11(films(), selected("", same_as, ""), likes)), "encyclopedia");
}

TEST(Rules, Rule12KeepsTheDatasetsThatTwoPatternsWithOneSubjectShare) {
  const rules::Selected name = selected("", "http://encyclopedia.example/terms#name", "", "encyclopedia");
  EXPECT_EQ(brief(rule_12(films(), selected("", same_as, ""), name)), "encyclopedia");
}

TEST(Analyzer, ThePapersExampleGivesItsThreeServiceGroups) {
  const std::string text = testing::read_file(testing::project_file("examples/films/query.rq"));
  const FederatedPlan plan = plan_federated(sparql::parse_query(text, "").value(), films(), {});
  EXPECT_THAT(chosen(plan), ElementsAre("social", "movies", "encyclopedia", "encyclopedia", "encyclopedia"));
  EXPECT_EQ(occurrences(plan.text, "SERVICE"), 3);
}

TEST(Analyzer, EachDatasetThatIsRemovedNamesItsRule) {
  const FederatedPlan plan = plan_of("?x owl:sameAs <http://movies.example/film1> ; enc:name ?name");
  Names removals;
  for (const Removal& removal : plan.patterns.front().removed)
    removals.push_back(removal.rule + ": " + brief(removal.datasets));
  EXPECT_THAT(removals, ElementsAre("rules 4 and 5: facts places social", "rule 12: movies"));
}

TEST(Analyzer, ASharedObjectThatMayBeALiteralRemovesNoDataset) {
  EXPECT_THAT(chosen(plan_of("?film movies:title ?title . ?other rdfs:label ?title")),
              ElementsAre("movies", all_films));
}

TEST(Analyzer, AVariablePredicateIsCompatibleWithEveryLinkset) {
  EXPECT_THAT(chosen(plan_of("?s ?p <http://movies.example/film1>")), ElementsAre("encyclopedia movies social"));
}

TEST(Analyzer, AnObjectThatNoDatasetOwnsRemovesNoDataset) {
  EXPECT_THAT(chosen(plan_of("?s rdfs:seeAlso <http://elsewhere.example/page>")), ElementsAre(all_films));
}

TEST(Analyzer, RequiredPatternsNarrowOptionalAndNegatedOnesButNotTheReverse) {
  for (const char* keyword : {"OPTIONAL", "MINUS", "FILTER NOT EXISTS"}) {
    EXPECT_THAT(chosen(plan_of(fmt::format("?x rdfs:label ?l {} {{ ?x movies:title ?t }}", keyword))),
                ElementsAre(all_films, "movies"));
    EXPECT_THAT(chosen(plan_of(fmt::format("?x movies:title ?t {} {{ ?x rdfs:label ?l }}", keyword))),
                ElementsAre("movies", "movies"));
  }
}

TEST(Analyzer, BesideOtherSourcesNoPatternNarrowsAnother) {
  EXPECT_THAT(chosen(plan_of("?x movies:title ?t ; rdfs:label ?l", films(), {.documents = true})),
              ElementsAre("movies", all_films));
}

TEST(Analyzer, WhatIsNotTrustedRemovesNoDataset) {
  EXPECT_THAT(chosen(plan_of("?x movies:title ?t", store_of(film_void(), {.vocabularies = false}))),
              ElementsAre(all_films));
  EXPECT_THAT(chosen(plan_of("<http://movies.example/film1> ?p ?o", store_of(film_void(), {.uri_spaces = false}))),
              ElementsAre(all_films));
  EXPECT_THAT(chosen(plan_of("?s ?p <http://movies.example/film1>", store_of(film_void(), {.linksets = false}))),
              ElementsAre(all_films));
}

TEST(Analyzer, PartitionsNarrowFurtherAndADatasetWithoutThemStays) {
  const std::string turtle = R"(
    :a void:sparqlEndpoint <http://a.example/> ; void:propertyPartition [ void:property rdfs:label ] ;
       void:classPartition [ void:class owl:Class ] .
    :b void:sparqlEndpoint <http://b.example/> ; void:propertyPartition [ void:property rdfs:comment ] .
    :c void:sparqlEndpoint <http://c.example/> .)";
  const std::string where = "?a rdfs:label ?b . ?c rdfs:comment ?d . ?e a owl:Class . ?f a owl:Thing";
  EXPECT_THAT(chosen(plan_of(where, store_of(turtle))), ElementsAre("a c", "b c", "a c", "c"));
  EXPECT_THAT(chosen(plan_of(where, store_of(turtle, {.partitions = false}))), ::testing::Each("a b c"));
}

TEST(Analyzer, OnlyDatasetsWhoseTermsAreUnknownAreProbedAndADenialRemovesOne) {
  const VoidStore store = store_of(film_void() + ":bare void:sparqlEndpoint <http://bare.example/> .");
  const sparql::Query query = parsed("SELECT * { ?a movies:title ?b . ?c movies:title ?d . ?e ?f ?g }");
  const Probes probes = probes_for(query, store);
  EXPECT_THAT(probes, ElementsAre(Probe{"http://bare.example/", "ASK { ?s <http://movies.example/terms#title> ?o }"}));
  EXPECT_EQ(chosen(plan_federated(query, store, {})).front(), "bare movies");
  EXPECT_EQ(chosen(plan_federated(query, store, {}, probes)).front(), "movies");
}

TEST(Reorganizer, AStarGoesWholeToEachOfSeveralDatasetsButAChainDoesNot) {
  EXPECT_EQ(occurrences(plan_of("?x rdfs:label ?l ; rdfs:comment ?c").text, "SERVICE"), 5);
  EXPECT_EQ(occurrences(plan_of("?x owl:sameAs ?y . ?y rdfs:comment ?c").text, "SERVICE"), 10);
}

TEST(Reorganizer, AFilterMovesIntoTheServiceThatBindsItsVariables) {
  const std::string text = plan_of("?u social:likes ?m . ?m movies:year ?y FILTER(?y > 1990)").text;
  EXPECT_THAT(text, ::testing::ContainsRegex(R"(SERVICE <http://movies.example/sparql> \{[^}]*FILTER)"));
}

TEST(Reorganizer, TheGroupWithTheFewestStatedTriplesGoesFirst) {
  const VoidStore store = store_of(R"(
    :many void:sparqlEndpoint <http://many.example/> ; void:propertyPartition [ void:property :p ; void:triples 9000 ] .
    :few void:sparqlEndpoint <http://few.example/> ; void:propertyPartition [ void:property :q ; void:triples 90 ] .)");
  const std::string text = plan_of("?a :p ?b . ?b :q ?c", store).text;
  EXPECT_LT(text.find("few.example"), text.find("many.example"));
}

TEST(Reorganizer, AQueryWithoutDatasetsKeepsItsPatterns) {
  const FederatedPlan plan =
      plan_of("?a rdfs:label ?b . SERVICE <http://x.example/> { ?b owl:sameAs+ ?c }", store_of(""));
  EXPECT_THAT(chosen(plan), ElementsAre("", ""));
  EXPECT_THAT(plan.text, HasSubstr("?a rdfs:label ?b"));
}

TEST(VoidReader, ADatasetWithoutAnEndpointIsNamedAndStillServesAsATarget) {
  Names warnings;
  const VoidStore store(read_descriptions(R"(
    :dump a void:Dataset ; void:uriSpace "http://dump.example/" .
    :live void:sparqlEndpoint <http://live.example/sparql> ; void:uriSpace "http://live.example/" .
    [] void:subjectsTarget :live ; void:objectsTarget :dump ; void:linkPredicate owl:sameAs .)",
                                          warnings));
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("#dump has no usable void:sparqlEndpoint")));
  EXPECT_THAT(chosen(plan_of("?s owl:sameAs <http://dump.example/1>", store)), ElementsAre("live"));
}

TEST(VoidReader, StringsInPlaceOfIrisAreReadWithAWarning) {
  Names warnings;
  const Descriptions read = read_descriptions(
      R"(:a void:sparqlEndpoint " <http://a.example/sparql> " ; void:vocabulary "http://a.example/terms#" .)",
      warnings);
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("#a has strings in place of IRIs")));
  EXPECT_EQ(read.datasets.at(0).endpoint, "http://a.example/sparql");
  EXPECT_THAT(read.datasets.at(0).vocabularies, ElementsAre("http://a.example/terms#"));
}

TEST(VoidReader, SubsetsAreFoldedIntoTheirDatasetEvenOnACycle) {
  const VoidStore store = store_of(R"(
    :whole void:sparqlEndpoint <http://a.example/sparql> ; void:uriSpace "http://a.example/" ; void:subset :part .
    :part void:uriSpace "http://part.example/" ; void:subset :whole .)");
  EXPECT_EQ(brief(store.may_own("http://part.example/1"), store), "whole");
  EXPECT_EQ(brief(store.may_own("http://other.example/1"), store), "");
}

TEST(VoidReader, ThePartitionsOfAPartitionAreThoseOfItsDatasetToo) {
  const VoidStore store = store_of(R"(
    :a void:sparqlEndpoint <http://a.example/sparql> ; void:propertyPartition [ void:property rdfs:label ] ;
      void:classPartition [ void:class movies:Film ; void:propertyPartition [ void:property owl:sameAs ] ] .)");
  EXPECT_EQ(brief(store.may_have_property("http://www.w3.org/2002/07/owl#sameAs"), store), "a");
  EXPECT_EQ(brief(store.may_have_property("http://www.w3.org/2002/07/owl#differentFrom"), store), "");
}

TEST(VoidReader, AServiceDescriptionGivesItsGraphsTheEndpointAlsoInTheTermsOfTheVoidNote) {
  for (const auto& [endpoint, dataset] :
       {std::pair{"endpoint", "defaultDataset"}, {"url", "defaultDatasetDescription"}}) {
    const VoidStore store = store_of(fmt::format(R"(
      [] sd:{} <http://a.example/sparql> ; sd:{} [ sd:defaultGraph :main ; sd:namedGraph :unknown ] .
      :main void:uriSpace "http://a.example/" .
      :unknown sd:name <urn:more> .)",
                                                 endpoint, dataset));
    EXPECT_EQ(brief(store.may_own("http://a.example/1"), store), "main unknown");
    EXPECT_EQ(brief(store.may_own("http://b.example/1"), store), "unknown");
  }
}

TEST(VoidReader, APartitionFromAnExtensionIsNoDatasetOfItsOwn) {
  Names warnings;
  const Descriptions read = read_descriptions(R"(
    :a void:sparqlEndpoint <http://a.example/sparql> ; <http://ext.example/datatypePartition> :strings .
    :strings a void:Dataset .)",
                                              warnings);
  EXPECT_THAT(warnings, IsEmpty());
  EXPECT_EQ(read.datasets.size(), 1);
}

TEST(VoidStore, OverlappingUriSpacesAreNamedAndBothOwnersAreAsked) {
  const VoidStore store = store_of(R"(
    :wide void:sparqlEndpoint <http://a.example/sparql> ; void:uriSpace "http://a.example/" .
    :narrow void:sparqlEndpoint <http://b.example/sparql> ; void:uriSpace "http://a.example/b/" .)");
  EXPECT_THAT(store.warnings(), ::testing::UnorderedElementsAre(HasSubstr("#wide"), HasSubstr("#narrow")));
  EXPECT_EQ(brief(store.may_own("http://a.example/b/1"), store), "narrow wide");
  EXPECT_EQ(brief(store.may_own("http://a.example/c/1"), store), "wide");
}

TEST(VoidStore, ADatasetWithinTheSpaceOfAnotherNeedsNoLinksetToIt) {
  const VoidStore store = store_of(R"(
    :wide void:sparqlEndpoint <http://a.example/sparql> ; void:uriSpace "http://a.example/" .
    :narrow void:sparqlEndpoint <http://b.example/sparql> ; void:uriSpace "http://a.example/b/things/" .
    :apart void:sparqlEndpoint <http://c.example/sparql> ; void:uriSpace "http://c.example/" .
    [] void:subjectsTarget :narrow, :apart ; void:objectsTarget :wide ; void:linkPredicate owl:sameAs .)");
  EXPECT_THAT(chosen(plan_of("?s :kind <http://a.example/b/kinds/1>", store)), ElementsAre("narrow wide"));
}

TEST(VoidStore, ARegularExpressionOwnsWhatItMatchesAndABrokenOneAnything) {
  const VoidStore store = store_of(R"(
    :digits void:sparqlEndpoint <http://a.example/sparql> ; void:uriRegexPattern "^http://a\\.example/[0-9]+$" .
    :broken void:sparqlEndpoint <http://b.example/sparql> ; void:uriRegexPattern "(" .)");
  EXPECT_THAT(store.warnings(), ElementsAre(HasSubstr("#broken")));
  EXPECT_EQ(brief(store.may_own("http://a.example/12"), store), "broken digits");
  EXPECT_EQ(brief(store.may_own("http://a.example/x"), store), "broken");
}

TEST(VoidWriter, ADescriptionReadsBackWithItsSpacesPartitionsAndLinks) {
  VoidStatisticsBuilder taker;
  const auto iri = rdf::TermView::iri;
  for (int twice = 0; twice < 2; ++twice) {
    taker.add(iri("http://a.example/id/1"), iri("http://v.example/t#knows"), iri("http://b.example/id/7"));
  }
  taker.add(iri("http://a.example/id/1"), iri("http://v.example/t#knows"), iri("http://a.example/id/2"));
  Names warnings;
  const std::string turtle = write_void(taker.statistics(), "", "http://a.example/sparql");
  EXPECT_THAT(turtle, HasSubstr("void:subset [ a void:Linkset"));
  const Descriptions read = read_descriptions(turtle, warnings);
  EXPECT_THAT(warnings, IsEmpty());
  const Dataset& dataset = read.datasets.at(0);
  EXPECT_THAT(dataset.uri_spaces, ElementsAre("http://a.example/id/"));
  EXPECT_THAT(dataset.vocabularies, ElementsAre("http://v.example/t"));
  EXPECT_EQ(dataset.properties.at("http://v.example/t#knows"), (Counts{2, 1, 2}));
  EXPECT_THAT(dataset.linksets, ElementsAre(Linkset{"http://v.example/t#knows", 1, 1}));
  EXPECT_THAT(read.datasets.at(1).uri_spaces, ElementsAre("http://b.example/id/"));
}

TEST(VoidWriter, MoreThan32SpacesOnAHostAreWidened) {
  const auto described = [](int folders) {
    VoidStatistics statistics;
    for (int i = 0; i < folders; ++i) statistics.subject_stems.insert(fmt::format("http://a.example/f{}/", i));
    return occurrences(write_void(statistics, "", ""), "void:uriSpace");
  };
  EXPECT_EQ(described(32), 32);
  EXPECT_EQ(described(33), 1);
}

TEST(Catalog, AProbeIsRememberedForItsLifetimeUnlessItIsTooLong) {
  query::Catalog catalog;
  const query::Catalog::Time then;
  const Probe longest{"e", std::string(query::Catalog::max_probe_size - 1, 'q')};
  const Probe too_long{"ee", longest.query};
  catalog.remember(longest, false, then);
  catalog.remember(too_long, false, then);
  EXPECT_EQ(catalog.recall(longest, then + query::Catalog::probe_lifetime - std::chrono::seconds(1)), false);
  EXPECT_EQ(catalog.recall(longest, then + query::Catalog::probe_lifetime), std::nullopt);
  EXPECT_EQ(catalog.recall(too_long, then), std::nullopt);
}

TEST(Catalog, AFullCatalogStartsAfresh) {
  query::Catalog catalog;
  for (std::size_t i = 0; i < query::Catalog::max_probes; ++i) catalog.remember({"e", std::to_string(i)}, true, {});
  EXPECT_EQ(catalog.recall({"e", "0"}, {}), true);
  catalog.remember({"e", "one more"}, true, {});
  EXPECT_EQ(catalog.recall({"e", "0"}, {}), std::nullopt);
}

}  // namespace
}  // namespace wend::planner
