#include <gmock/gmock.h>

#include "tests/referee/session.hpp"

namespace wend::testing {
namespace {

/// Each annotation stands in the document of its triple's subject.
Documents annotated_huts() {
  Documents web = web_of(R"(
    :list :has :ash, :bay . :ann :name "Ann" . :bob :name "Bob" .
    :ann :doubts <<( :bay :keeper [] )>> . :bob :doubts <<( :bay :beds 30 )>> .)");
  for (const auto& [name, turtle] : {std::pair("ash", ":ash :beds 4 {| :by :ann |} . << :ash :beds 6 >> :by :bob ."),
                                     std::pair("bay", ":bay :beds 30 {| :by :bob |} .")}) {
    std::vector<Tuple>& document = web[std::string(example) + name];
    for (const auto& [iri, triples] : web_of(turtle)) document.insert(document.end(), triples.begin(), triples.end());
  }
  return web;
}

Lines rows_by_links(std::string_view query) { return sorted(Session(query, annotated_huts()).crawl().rows()); }

TEST(TripleTermsOverLinks, AnnotationsAreFoundInTheDocumentOfTheSubject) {
  EXPECT_THAT(rows_by_links("SELECT ?n ?who { :list :has ?hut . ?hut :beds ?n {| :by/:name ?who |} }"),
              ::testing::ElementsAre("30 \"Bob\"", "4 \"Ann\""));
  EXPECT_THAT(rows_by_links("SELECT ?n ?who { << :ash :beds ?n >> :by ?who }"),
              ::testing::ElementsAre("4 :ann", "6 :bob"));
  EXPECT_THAT(rows_by_links("SELECT ?who { << :ash :beds 6 >> :by ?who }"), ::testing::ElementsAre(":bob"));
}

TEST(TripleTermsOverLinks, AVariableThatHoldsOneHasItsSubjectLookedUp) {
  EXPECT_THAT(rows_by_links("SELECT ?who { :bob :doubts ?claim . [] ?reifies ?claim ; :by ?who }"),
              ::testing::ElementsAre(":bob"));
}

TEST(TripleTermsOverLinks, TheirPartsLeadOnButAreNotFetchedUnlessAPatternHangsOnThem) {
  EXPECT_THAT(rows_by_links("SELECT ?n { :ann :doubts <<( ?hut ?p ?o )>> . ?hut :beds ?n }"),
              ::testing::ElementsAre("30"));
  Session session("SELECT ?n { :bob :doubts <<( :bay :beds ?n )>> }", annotated_huts());
  EXPECT_THAT(session.crawl().rows(), ::testing::ElementsAre("30"));
  EXPECT_EQ(session.read().size(), 1U);
}

TEST(TripleTerms, TheBlankNodesInThemBelongToTheirDocument) {
  const std::vector<Tuple> triples = web_of(":a :p _:x, <<( _:x :q 1 )>> .").begin()->second;
  const Documents web{{"a:1", triples}, {"a:2", triples}};
  EXPECT_THAT(Session("SELECT (COUNT(*) AS ?n) { :a :p ?x, <<( ?x :q 1 )>> }", web, Session::Reach::at_hand).finish(),
              ::testing::ElementsAre("2"));
}

TEST(TripleTerms, InATemplateHaveNewBlankNodesForEachSolutionAndAreLeftOutIfNotValid) {
  const Lines rows = Session("CONSTRUCT { _:b :p <<( _:b :q <<( ?x :r 1 )>> )>> } { VALUES ?x { :a 5 :c UNDEF } }", {},
                             Session::Reach::at_hand)
                         .finish();
  EXPECT_THAT(rows, ::testing::ElementsAre("_:b0 :p <<( _:b0 :q <<( :a :r 1 )>> )>>",
                                           "_:b2 :p <<( _:b2 :q <<( :c :r 1 )>> )>>"));
}

TEST(Sparql12, OnlyItDeniesATruthValueToAStringWithALanguage) {
  const std::string query = "SELECT ?x { VALUES ?x { 'a'@en } FILTER(?x) }";
  EXPECT_EQ(Session(query, {}, Session::Reach::at_hand).finish().size(), 1U);
  EXPECT_EQ(Session("VERSION '1.2' " + query, {}, Session::Reach::at_hand).finish().size(), 0U);
}

}  // namespace
}  // namespace wend::testing
