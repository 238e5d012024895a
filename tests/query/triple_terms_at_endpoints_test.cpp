#include <gmock/gmock.h>

#include "tests/query/faulty_web.hpp"

namespace wend::testing {
namespace {

Answered over_two_endpoints(const std::string& turtle, const std::string& query) {
  std::vector<Tuple> triples;
  for (const auto& [iri, its_triples] : web_of(turtle))
    triples.insert(triples.end(), its_triples.begin(), its_triples.end());
  protocol::QueryRequest request;
  request.text = "PREFIX : <http://example.org/> " + query;
  request.endpoints = {"http://one.example/sparql", "http://two.example/sparql"};
  FaultyWeb web({});
  web.add_endpoint(request.endpoints[0], triples);
  web.add_endpoint(request.endpoints[1], web_of(":z :says 1 ; :cites 2 ; :by 3 .").begin()->second);
  return run_query(web, request, 0);
}

TEST(TripleTermsAtEndpoints, JoinThoughTheyHoldBlankNodes) {
  for (const std::string reifier : {":r", "_:r"}) {
    const Answered answered =
        over_two_endpoints(":k :says <<( _:x :p 9 )>> . " + reifier + " :cites <<( _:x :p 9 )>> ; :by :ann .",
                           "SELECT ?w { :k :says ?t . ?r ?p ?t ; :by ?w }");
    EXPECT_THAT(answered.rows, ::testing::ElementsAre(":ann")) << reifier;
    EXPECT_TRUE(answered.finished.stats.complete);
  }
}

TEST(TripleTermsAtEndpoints, ThatTurnUpAfterTheBlankNodesWereFetchedAreNotLostInSilence) {
  const Answered answered =
      over_two_endpoints(":k :says _:x, :a . _:x :cites 1 . :a :cites :b . :b :by <<( _:x :p 9 )>> .",
                         "SELECT ?t { :k :says ?x . ?x :cites/:by ?t }");
  EXPECT_TRUE(answered.rows.size() == 1 || !answered.finished.stats.complete);
}

}  // namespace
}  // namespace wend::testing
