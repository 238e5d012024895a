#include <gmock/gmock.h>

#include "tests/query/faulty_web.hpp"

namespace wend::testing {
namespace {

TEST(TripleTermLinks, TheIrisInATripleTermAreFollowedAsThoseOfItsTripleAre) {
  for (const auto& [reach, expected] :
       {std::pair(planner::Reach::match, Lines{"1", "3"}), std::pair(planner::Reach::all, Lines{"1", "2", "3"})}) {
    FaultyWeb web(web_of(":a :says <<( :s :p <<( :s :p :o )>> )>> . :s :says 1 . :p :says 2 . :o :says 3 ."));
    protocol::QueryRequest request;
    request.text = "SELECT ?n { ?x <http://example.org/says> ?n FILTER isNUMERIC(?n) }";
    request.seeds = {std::string(example) + "a"};
    request.reach = reach;
    EXPECT_EQ(sorted(run_query(web, request, 0).rows), expected);
  }
}

}  // namespace
}  // namespace wend::testing
