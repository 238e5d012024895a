#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include "planner/vocabulary/analysis.hpp"
#include "rdf/reader.hpp"
#include "sparql/parser.hpp"

namespace wend::planner {

namespace {

/// A query's WHERE clause, annotated from one vocabulary. The first variable of the clause is the one asked about.
class Annotated {
 public:
  Annotated(const std::string& where, const std::string& vocabulary)
      : query_(sparql::parse_query("PREFIX : <http://v.example/> SELECT * { " + where + " }", "").value()) {
    const std::string turtle =
        "PREFIX : <http://v.example/> PREFIX owl: <http://www.w3.org/2002/07/owl#> "
        "PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> " +
        vocabulary;
    rdf::PackedTerms triples;
    const rdf::Reading reading = rdf::read({.bytes = turtle, .name = "v.ttl", .strict = true},
                                           [&](auto... terms) { (triples.push_back(terms), ...); });
    EXPECT_TRUE(reading.errors.empty());
    analysis.read(triples);
    analysis.annotate();
  }

  [[nodiscard]] std::vector<std::string> classes() const {
    const std::vector<Annotation> annotations = analysis.annotations();
    return annotations.empty() || annotations[0].node != "?x" ? std::vector<std::string>() : annotations[0].classes;
  }

  [[nodiscard]] bool rules_out(const std::vector<std::string>& names) const {
    std::vector<std::string> iris = names;
    for (std::string& iri : iris) iri.insert(0, "http://v.example/");
    return analysis.rules_out({}, std::vector<std::string_view>(iris.begin(), iris.end()));
  }

 private:
  sparql::Query query_;

 public:
  QueryAnalysis analysis{query_};
};

using Names = std::vector<std::string>;

TEST(QueryAnalysis, DomainsAreIntersected) {
  const Annotated x("?x :p ?y ; :q ?z",
                    ":p rdfs:domain [ owl:unionOf (:Person :Robot) ] . :q rdfs:domain :Pupil . "
                    ":Pupil rdfs:subClassOf :Person . :Robot owl:disjointWith :Person .");
  EXPECT_EQ(x.classes(), Names{":Pupil"});
}

TEST(QueryAnalysis, MappingsInversesAndSuperpropertiesAreFollowed) {
  const Annotated x("?x :p ?y",
                    ":q owl:equivalentProperty :p ; rdfs:subPropertyOf :r . :s owl:inverseOf :r ; rdfs:range :A . "
                    ":B owl:equivalentClass :A . :C a owl:Class .");
  EXPECT_EQ(x.classes(), Names{":A"});
  EXPECT_FALSE(x.rules_out({"B"}));
  EXPECT_TRUE(x.rules_out({"C"}));
}

TEST(QueryAnalysis, OnlyAResourceWhoseTypesAreAllKnownAndUnrelatedIsRuledOut) {
  const Annotated x(
      "?x :p ?y",
      ":p rdfs:domain :Person . :Person rdfs:subClassOf :Agent . :Agent a owl:Class . :Course a owl:Class . "
      ":Pupil owl:intersectionOf (:Person [ owl:onProperty :takes ]) . :Junior rdfs:subClassOf :Pupil .");
  EXPECT_TRUE(x.rules_out({"Course"}));
  for (const Names& types : {Names{}, {"Junior"}, {"Agent"}, {"Course", "Unheard"}, {"Course", "Person"}}) {
    EXPECT_FALSE(x.rules_out(types)) << ::testing::PrintToString(types);
  }
}

TEST(QueryAnalysis, AnAncestorLosesTheClassesThatCannotLeadToItsDescendant) {
  const Annotated x("?x :worksFor ?y . ?y :students ?n",
                    ":students rdfs:domain :University . :Professor a owl:Class . "
                    ":Manager rdfs:subClassOf [ owl:onProperty :worksFor ; owl:allValuesFrom :Company ] .");
  EXPECT_EQ(x.classes(), Names{"not :Manager"});
  EXPECT_TRUE(x.rules_out({"Manager"}));
  EXPECT_FALSE(x.rules_out({"Professor"}));
}

TEST(QueryAnalysis, ANarrowerPropertyForTheDescendantsClassRestrictsTheAncestor) {
  const Annotated x(
      "?x :worksFor ?y . ?y :students ?n",
      ":students rdfs:domain :University . :University rdfs:subClassOf :Employer . "
      ":worksFor rdfs:range :Employer . "
      ":employs rdfs:subPropertyOf [ owl:inverseOf :worksFor ] ; rdfs:domain :University ; rdfs:range :Professor .");
  EXPECT_EQ(x.classes(), Names{":Professor"});
}

TEST(QueryAnalysis, AnOptionalPatternAnnotatesNothing) {
  EXPECT_EQ(Annotated("?x :p ?y OPTIONAL { ?x :q ?z }", ":q rdfs:domain :A .").classes(), Names{});
}

TEST(QueryAnalysis, ACyclicContradictoryOrHugeVocabularyIsSurvived) {
  std::string vocabulary =
      ":p rdfs:domain :C0, :D, _:u ; rdfs:subPropertyOf :p ; owl:inverseOf :p . _:u owl:unionOf (_:u :D) . "
      ":D owl:disjointWith :C0, :D . ";
  for (int i = 0; i < 5000; ++i)
    vocabulary += ":C" + std::to_string(i) + " rdfs:subClassOf :C" + std::to_string((i + 1) % 5000) + " . ";
  Annotated x("?x :p ?y", vocabulary);
  EXPECT_FALSE(x.rules_out({"D"}));
  EXPECT_EQ(x.analysis.take_wanted().size(), QueryAnalysis::max_terms);
  EXPECT_TRUE(x.analysis.take_wanted().empty());
}

}  // namespace

}  // namespace wend::planner
