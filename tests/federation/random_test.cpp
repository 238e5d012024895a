#include <fmt/core.h>
#include <gmock/gmock.h>

#include <boost/json/parse.hpp>
#include <cstdlib>
#include <deque>

#include "tests/federation/endpoints.hpp"
#include "tests/federation/query_inventor.hpp"

namespace wend::testing {
namespace {

constexpr std::size_t random_datasets = 4;

/// Makes datasets, and queries that often have answers over them.
class Inventor final : public QueryInventor {
 public:
  explicit Inventor(unsigned seed) : QueryInventor(seed), has_blanks_(seed % 3 == 1), overlaps_(seed % 4 == 2) {}

  [[nodiscard]] bool has_blanks() const { return has_blanks_; }

  /// Each predicate of a dataset has its own kinds of object, so that a description has something to tell.
  std::string dataset(std::size_t own) {
    std::string turtle;
    for (std::size_t properties = 2 + below(3); properties > 0; --properties) {
      const std::string property = predicate();
      const std::array kinds{below(4), below(4)};
      const std::size_t target = below(random_datasets + 1);  // The last is no dataset.
      for (std::size_t triples = 3 + below(5); triples > 0; --triples) {
        const std::array objects{node(own), resource(target), resource(target), std::to_string(below(3))};
        turtle += fmt::format("{} {} {} .\n", node(own), property, objects.at(kinds.at(below(2))));
      }
    }
    return turtle + fmt::format("{} a :Class{} .\n", node(own), below(2));
  }

  std::string query() {
    const std::array forms{"SELECT * {}", "SELECT * {}", "SELECT DISTINCT ?a ?b {}",
                           "SELECT ?a (COUNT(*) AS ?n) {} GROUP BY ?a"};
    const char* form = pick(forms);
    return fmt::format(fmt::runtime(form), group(2));
  }

 private:
  std::string predicate() { return fmt::format("<http://v{}.example/terms#p{}>", below(2), below(2)); }
  std::string resource(std::size_t dataset) { return fmt::format("<http://d{}.example/id/{}>", dataset, below(4)); }
  std::string variable() { return std::string("?") + "abcd"[below(4)]; }

  std::string node(std::size_t own) {
    if (has_blanks_ && below(4) == 0) return fmt::format("_:b{}", below(2));
    return resource(overlaps_ && below(5) == 0 ? below(random_datasets) : own);
  }

  std::string triple() override {
    const auto end = [&] { return below(8) == 0 ? resource(below(random_datasets + 1)) : variable(); };
    if (below(12) == 0) return fmt::format("{} a :Class{} .", variable(), below(2));
    const std::array verbs{"?p", "{0}+", "{0}*", "{0}/{1}", "({0}|^{1})", "!{0}"};
    const std::size_t verb = below(4 * verbs.size());
    return fmt::format(
        "{} {} {} .", end(),
        fmt::format(fmt::runtime(verb < verbs.size() ? verbs.at(verb) : "{0}"), predicate(), predicate()), end());
  }

  std::string operation(int depth) override {
    const std::array forms{"OPTIONAL {0}",
                           "MINUS {0}",
                           "{0} UNION {1}",
                           "FILTER EXISTS {0}",
                           "FILTER NOT EXISTS {0}",
                           "FILTER({2} != {3})",
                           "FILTER(!BOUND({2}) || isIRI({2}))",
                           "VALUES {2} {{ {4} UNDEF 1 }}",
                           "{{ SELECT DISTINCT {2} {0} }}",
                           "{{ SELECT ?a (COUNT(*) AS ?b) {0} GROUP BY ?a }}",
                           "{{ SELECT ?a {{ {0} FILTER(isIRI(?a)) }} ORDER BY ?a LIMIT 3 }}",
                           "{{ {0} }}"};
    const char* form = pick(forms);
    return fmt::format(fmt::runtime(form), group(depth), group(depth), variable(), variable(),
                       resource(below(random_datasets)));
  }

  bool has_blanks_, overlaps_;
};

class RandomFederation : public ::testing::TestWithParam<unsigned> {
 protected:
  void SetUp() override {
    for (std::size_t number = 0; number < random_datasets; ++number) {
      const std::string turtle = inventor_.dataset(number);
      const std::string url = endpoints_.emplace_back(turtle).url();
      const std::string dump = folder_.write(fmt::format("{}.ttl", number), std::string(example_prefix) + turtle);
      const Ended described =
          number % 2 == 0 ? run_wend({"void", dump, "--endpoint", url}) : run_wend({"void", "--endpoint", url});
      ASSERT_EQ(described.status, 0) << described.err;
      const std::string description = folder_.write(fmt::format("void{}.ttl", number), described.out);
      as_files_.insert(as_files_.end(), {"--data", dump});
      by_void_.insert(by_void_.end(), {"--void", description});
      by_probes_.insert(by_probes_.end(), {"--endpoint", url});
      mixed_.insert(mixed_.end(), {number == 0 ? "--data" : "--void", number == 0 ? dump : description});
    }
  }

  [[nodiscard]] std::string reorganized(const std::string& query) const {
    std::vector<std::string> arguments{"explain", "--format", "json", "-e", std::string(example_prefix) + query};
    arguments.insert(arguments.end(), by_void_.begin(), by_void_.end());
    return boost::json::parse(run_wend(arguments).out).at("query").as_string().c_str();
  }

  Inventor inventor_{GetParam()};
  ScratchFolder folder_;
  std::deque<TestEndpoint> endpoints_;
  std::vector<std::string> as_files_, by_void_, by_probes_, mixed_;
};

TEST_P(RandomFederation, GivesTheAnswerOverTheUnionOfItsDatasets) {
  std::size_t rows = 0;
  for (int round = 0; round < 12; ++round) {
    const std::string query = inventor_.query();
    SCOPED_TRACE(query);
    const Asked expected = ask(query, as_files_);
    ASSERT_EQ(expected.status, 0) << expected.err;
    rows += expected.rows.size();
    const auto check = [&](const char* way, const Asked& asked) {
      EXPECT_EQ(asked.status, 0) << way << ": " << asked.err;
      EXPECT_EQ(asked.rows, expected.rows) << way;
    };
    check("by VoID", ask(query, by_void_));
    if (round % 3 == 0) check("by probes", ask(query, by_probes_));
    if (round % 3 == 1) check("with one dataset as a file", ask(query, mixed_));
    // SERVICE can neither join on a blank node, nor walk a path across endpoints.
    const std::string text = inventor_.has_blanks() ? "#" : reorganized(query);
    if (!text.starts_with('#')) check(text.c_str(), ask(text, {"--reach", "none"}));
  }
  EXPECT_GT(rows, 0);
}

/// $WEND_FEDERATIONS asks for more seeds.
unsigned random_federations() {
  const char* count = std::getenv("WEND_FEDERATIONS");
  return count == nullptr ? 4 : static_cast<unsigned>(std::stoul(count));
}

INSTANTIATE_TEST_SUITE_P(Seed, RandomFederation, ::testing::Range(0U, random_federations()));

}  // namespace
}  // namespace wend::testing
