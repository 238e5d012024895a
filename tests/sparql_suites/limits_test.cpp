#include <gmock/gmock.h>

#include "sparql/limits.hpp"
#include "tests/support/process.hpp"

namespace wend::testing {
namespace {

namespace limits = sparql::limits;
using ::testing::HasSubstr;

Ended answer_over_a_loop(const std::string& query, const std::vector<std::string>& options = {}) {
  const ScratchFolder folder;
  std::vector<std::string> command{built_file("wend"),
                                   "query",
                                   "-",
                                   "--only-host",
                                   "127.*",
                                   "--data",
                                   folder.write("loop.nt", "<urn:a> <urn:p> <urn:a> .\n")};
  command.insert(command.end(), options.begin(), options.end());
  return run(command, {.input = "PREFIX : <urn:> " + query});
}

/// The part so many times, with each `@` as a variable of that time, and each `%` as that of the next.
std::string series(std::size_t count, std::string_view part) {
  std::string text;
  for (std::size_t i = 0; i < count; ++i) {
    for (const char c : part)
      text += c == '@' || c == '%' ? "?v" + std::to_string(c == '@' ? i : i + 1) : std::string(1, c);
  }
  return text;
}

TEST(QueriesAtTheLimits, AreAnsweredOverFilesAndOverLinks) {
  const std::size_t depth = limits::nesting - 1;
  for (const std::string& query : {
           "SELECT ?v0 { :a :p ?v0 . " + series(limits::patterns - 1, "@ :p % . ") + "}",
           "SELECT ?v0 { :a :p ?v0 " + series(limits::chain, "OPTIONAL { @ :p % } ") + "}",
           "SELECT ?v0 " + series(depth, "{ @ :p % FILTER EXISTS ") + "{}" + series(depth, "}"),
           "SELECT ?v0 { :a :p ?v0 } ORDER BY " + series(limits::conditions, "STR(?v0) "),
       }) {
    for (const char* reach : {"none", "plan"}) {
      const Ended ended = answer_over_a_loop(query, {"--reach", reach});
      EXPECT_EQ(ended.status, 0) << query.substr(0, 60) << ended.err;
      EXPECT_EQ(ended.out, "?v0\n<urn:a>\n");
    }
  }
}

TEST(QueriesThatOutgrowTheirMemory, EndWithAMessage) {
  const std::string digits = series(9, "VALUES @ { 0 1 2 3 4 5 6 7 8 9 } ");
  for (const std::string& query : {
           "SELECT * { " + digits + "} ORDER BY ?v0",
           "SELECT (COUNT(DISTINCT *) AS ?n) { " + digits + "}",
           "ASK { BIND('x' AS ?v0) " + series(24, "BIND(CONCAT(@, @) AS %) ") + "VALUES ?n { " + series(1000, "'@' ") +
               "} BIND(CONCAT(?v24, ?n) AS ?long) FILTER(?long = '') }",
       }) {
    const Ended ended = answer_over_a_loop(query, {"--max-memory", "8MiB"});
    EXPECT_EQ(ended.status, 3) << query.substr(0, 60);
    EXPECT_THAT(ended.err, HasSubstr("memory budget"));
  }
}

TEST(CallsThatCanNeverSucceed, AreAWarningAndNoFailure) {
  const Ended ended = answer_over_a_loop("SELECT (:unknown(1) AS ?x) {}");
  EXPECT_EQ(ended.status, 0);
  EXPECT_THAT(ended.err, HasSubstr("the function <urn:unknown> is unknown"));
}

}  // namespace
}  // namespace wend::testing
