#include <fmt/core.h>
#include <gmock/gmock.h>

#include <set>

#include "base/memory.hpp"
#include "tests/referee/session.hpp"

namespace wend::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;
using ::testing::MatchesRegex;
using ::testing::UnorderedElementsAre;

constexpr std::string_view huts = R"(
  :list :has :ash, :bay, :cove .
  :ash :beds 4 ; :keeper :ann ; :next :bay .
  :bay :beds 30 ; :closed "winter" ; :next :cove .
  :cove :beds 9 ; :keeper :ann, :bob ; :next :ash ; :site [ :near [ :name "sea" ] ] .
  :ann :name "Ann" . :bob :name "Bob" .)";

std::string iri_of(std::string_view name) { return std::string(example).append(name); }

Lines at_hand(std::string_view query) { return Session(query, web_of(huts), Session::Reach::at_hand).finish(); }
Lines by_links(std::string_view query) { return Session(query, web_of(huts)).crawl().finish(); }

/// The rows that go out while it is not yet known that nothing more will arrive.
Lines before_the_end(std::string_view query) { return Session(query, web_of(huts)).crawl().rows(); }

Lines documents_read(std::string_view query) {
  Session session(query, web_of(huts));
  Lines names;
  for (const auto& [iri, triples] : session.crawl().read()) names.push_back(iri.substr(example.size()));
  return names;
}

TEST(Rows, GoOutWithTheDocumentThatProvesThem) {
  Session session("SELECT ?beds { :list :has ?hut . ?hut :beds ?beds }", web_of(huts));
  session.deliver(iri_of("list"));
  session.deliver(iri_of("bay"));
  session.evaluate();
  EXPECT_THAT(session.rows(), ElementsAre("30"));
  EXPECT_THAT(session.awaited(), ElementsAre(iri_of("ash"), iri_of("cove")));
}

TEST(Rows, ThatNoDocumentCanTakeBackDoNotWait) {
  EXPECT_THAT(before_the_end("SELECT ?why { :list :has ?hut OPTIONAL { ?hut :closed ?why } }"),
              ElementsAre("\"winter\""));
  EXPECT_THAT(before_the_end("SELECT ?hut { :list :has ?hut FILTER EXISTS { ?hut :keeper [] } }"),
              UnorderedElementsAre(":ash", ":cove"));
  EXPECT_THAT(before_the_end("SELECT * { SELECT DISTINCT ?who { :ash :next+/:keeper ?who } }"),
              UnorderedElementsAre(":ann", ":bob"));
}

TEST(Rows, ThatALaterDocumentCouldTakeBackWait) {
  for (const char* query :
       {"SELECT ?hut { :list :has ?hut FILTER NOT EXISTS { ?hut :closed [] } }",
        "SELECT ?hut { :list :has ?hut MINUS { ?hut :closed [] } }",
        "SELECT ?hut { :list :has ?hut OPTIONAL { ?hut :closed ?why } FILTER(!BOUND(?why)) }",
        "SELECT (COUNT(*) AS ?n) { :list :has ?hut }", "SELECT ?hut { :list :has ?hut } ORDER BY ?hut"}) {
    EXPECT_THAT(before_the_end(query), IsEmpty()) << query;
    EXPECT_EQ(sorted(by_links(query)), sorted(at_hand(query))) << query;
  }
}

TEST(LookUps, AreOnlyForWhatAPatternHangsOn) {
  EXPECT_THAT(documents_read("SELECT * { :ash :keeper ?who ; :next ?hut . ?who :name ?name }"),
              ElementsAre("ann", "ash"));
}

TEST(LookUps, AreSparedByAFilterAndByALimit) {
  EXPECT_THAT(documents_read("SELECT * { :list :has ?hut . ?hut :beds ?n FILTER(?hut = :bay) }"),
              ElementsAre("bay", "list"));
  EXPECT_THAT(documents_read("SELECT * { :ash :next+ ?hut } LIMIT 1"), ElementsAre("ash"));
}

TEST(LookUps, FollowComputedAndAggregatedIris) {
  EXPECT_THAT(by_links("SELECT ?n { :bob :name ?b BIND(IRI(REPLACE(STR(:x), 'x$', 'bay')) AS ?hut) ?hut :beds ?n }"),
              ElementsAre("30"));
  EXPECT_THAT(by_links("SELECT ?name { { SELECT (MAX(?k) AS ?who) { :cove :keeper ?k } } ?who :name ?name }"),
              ElementsAre("\"Bob\""));
}

TEST(Subqueries, SliceAllTheirSolutionsWhateverIsBoundOutside) {
  EXPECT_THAT(by_links("SELECT ?hut { :ash :next/:next ?hut "
                       "OPTIONAL { SELECT ?hut ?n { :list :has ?hut . ?hut :beds ?n } ORDER BY DESC(?n) LIMIT 1 } "
                       "FILTER(!BOUND(?n)) }"),
              ElementsAre(":cove"));
}

TEST(Subqueries, KeepTheirOrder) {
  EXPECT_THAT(by_links("SELECT (GROUP_CONCAT(?n) AS ?all) { SELECT ?n { :list :has/:beds ?n } ORDER BY DESC(?n) }"),
              ElementsAre("\"30 9 4\""));
}

TEST(Subqueries, InsideExistsSeeTheSolution) {
  EXPECT_THAT(at_hand("SELECT ?hut { :list :has ?hut FILTER EXISTS { SELECT ?hut { ?hut :keeper [] } LIMIT 1 } }"),
              UnorderedElementsAre(":ash", ":cove"));
}

TEST(RandomValues, AreDrawnOnceForEachSolutionOfTheirOwnPattern) {
  for (const auto answer : {at_hand, by_links}) {
    const Lines ids =
        answer("SELECT ?id { :list :has ?hut { ?hut :keeper :ann BIND(UUID() AS ?id) } ?hut :keeper ?who }");
    EXPECT_EQ(ids.size(), 3U);
    EXPECT_EQ(std::set(ids.begin(), ids.end()).size(), 2U);
    EXPECT_EQ(answer("SELECT DISTINCT ?r { :list :has ?hut OPTIONAL { SELECT (RAND() AS ?r) {} } }").size(), 1U);
  }
}

TEST(JoinsByFilter, FindValuesThatAreEqualHoweverTheyAreSpelled) {
  const Documents web = web_of(R"(
    :a :left 1, 0, 0.1, 16777217, true, "2000-01-01T01:00:00+01:00"^^xsd:dateTime, "PT24H"^^xsd:dayTimeDuration, :i, "x" .
    :b :right 1e0, -0e0, "0.1"^^xsd:float, 16777216, "1"^^xsd:boolean, "2000-01-01T00:00:00Z"^^xsd:dateTime,
              "P1D"^^xsd:duration, :i, "x"@en .)");
  for (const char* query : {"SELECT ?x { :a :left ?x . :b :right ?y FILTER(?x = ?y) }",
                            "SELECT ?x { :a :left ?x FILTER EXISTS { :b :right ?y FILTER(?y = ?x) } }",
                            "SELECT ?x { :a :left ?x OPTIONAL { :b :right ?y FILTER(?y = ?x) } FILTER BOUND(?y) }"}) {
    const Lines rows = Session(query, web, Session::Reach::at_hand).finish();
    EXPECT_EQ(rows.size(), 7U) << query;
    EXPECT_EQ(sorted(rows), sorted(Session(query, web).crawl().finish())) << query;
  }
}

TEST(JoinsByFilter, KeepNoCrossProductOverLinks) {
  constexpr int each = 400;
  std::string turtle;
  for (int i = 0; i < each; ++i) {
    turtle += fmt::format(":a :has :a{0} . :a{0} :code 'N{0}' . :b :has :b{0} . :b{0} :code 'n{1}' .", i, 2 * i);
  }
  Session session("SELECT ?x { :a :has ?x . :b :has ?y . ?x :code ?m . ?y :code ?n FILTER(?n = LCASE(?m)) }",
                  web_of(turtle));
  const memory::Account account(~std::uint64_t{0});
  const memory::Scope scope(account);
  EXPECT_EQ(session.crawl().rows().size(), each / 2U);
  EXPECT_LT(account.used(), 3 * sizeof(rdf::TermId) * each * each);
}

TEST(Paths, OfNoStepHoldForAConstantButForAVariableOnlyInTheGraph) {
  EXPECT_THAT(at_hand("SELECT ?y { :nowhere :next* ?y }"), ElementsAre(":nowhere"));
  EXPECT_THAT(at_hand("SELECT ?y { VALUES ?x { :nowhere :ann } ?x (:next?)+ ?y }"), ElementsAre(":ann"));
}

TEST(Graphs, NameTheDocumentThatAFactCameFrom) {
  EXPECT_THAT(by_links("SELECT ?g { :cove :site/:near ?place GRAPH ?g { ?place :name [] } }"), ElementsAre(":cove"));
}

TEST(Construct, GivesEachValidTripleOnceAndNewBlankNodesForEachSolution) {
  EXPECT_THAT(by_links("CONSTRUCT { ?who a :Keeper . ?n :of ?hut . ?hut :x ?unbound } { :list :has ?hut . ?hut :keeper "
                       "?who ; :beds ?n }"),
              UnorderedElementsAre(MatchesRegex(":ann .* :Keeper"), MatchesRegex(":bob .* :Keeper")));
  EXPECT_EQ(by_links("CONSTRUCT { [] :in :list } { :list :has ?hut }").size(), 3U);
}

TEST(Describe, GivesWhatIsSaidOfAResourceAndOfItsBlankNodes) {
  EXPECT_THAT(by_links("DESCRIBE :bob ?who { :ash :keeper ?who }"),
              UnorderedElementsAre(":ann :name \"Ann\"", ":bob :name \"Bob\""));
  EXPECT_THAT(by_links("DESCRIBE ?a ?unbound ?b { VALUES (?a ?b) { (:ann :bob) (:bay :list) } } ORDER BY ?a LIMIT 1"),
              UnorderedElementsAre(":ann :name \"Ann\"", ":bob :name \"Bob\""));
  EXPECT_THAT(by_links("DESCRIBE :cove"), ::testing::Contains(MatchesRegex("_:.* :name \"sea\"")));
}

}  // namespace
}  // namespace wend::testing
