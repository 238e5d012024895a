#include <fmt/core.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "sparql/result_reader.hpp"
#include "sparql/xsd/value.hpp"
#include "tests/federation/endpoints.hpp"
#include "tests/federation/query_inventor.hpp"

namespace wend::testing {
namespace {

/// Debian's Virtuoso, on loopback.
class Virtuoso {
 public:
  Virtuoso(int row_cap, int sorted_rows) {
    folder_.write("virtuoso.ini", fmt::format(R"([Database]
DatabaseFile = virtuoso.db
[Parameters]
ServerPort = 127.0.0.1:{}
DisableUnixSocket = 1
NumberOfBuffers = 2000
MaxSortedTopRows = {}
DirsAllowed = .
[HTTPServer]
ServerPort = 127.0.0.1:{}
ServerThreads = 10
MaxClientConnections = 10
[SPARQL]
ResultSetMaxRows = {}
)",
                                              sql_, sorted_rows, http_, row_cap));
    server_.emplace(std::vector<std::string>{"virtuoso-t", "+foreground"}, Launch{.folder = folder_.path()});
    server_->wait_for_line("Server online", 5 * patience);
  }

  /// Puts the Turtle into the graph `urn:NAME`, and returns a file that holds it too.
  std::string load(const std::string& name, const std::string& turtle) {
    std::string file = folder_.write(name + ".ttl",
                                     "@prefix : <http://example.org/> .\n"
                                     "@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .\n" +
                                         turtle);
    const Ended loaded = run({"isql-vt", fmt::format("127.0.0.1:{}", sql_), "dba", "dba",
                              fmt::format("EXEC=DB.DBA.TTLP(file_to_string_output('{0}.ttl'), '', 'urn:{0}');", name)});
    EXPECT_THAT(loaded.out + loaded.err, ::testing::Not(::testing::HasSubstr("Error")));
    return file;
  }

  /// An endpoint that has only these graphs, as its default graph and by their names.
  [[nodiscard]] std::string url(const std::vector<std::string>& names) const {
    std::string url = fmt::format("http://127.0.0.1:{}/sparql", http_);
    for (const std::string& name : names) {
      url +=
          fmt::format("{0}default-graph-uri=urn:{1}&named-graph-uri=urn:{1}", &name == names.data() ? '?' : '&', name);
    }
    return url;
  }

 private:
  std::uint16_t sql_ = free_port(), http_ = free_port();
  ScratchFolder folder_;
  std::optional<Process> server_;
};

TEST(Virtuoso, WithARowCapItIsDescribedAndGivesWholeAnswers) {
  Virtuoso store(7, 20);
  const std::string dump = store.load("fleet", numbered(45,
                                                        ":boat{0} a :Boat ; :berth {0} ; :hull [ :length {0} ] . "
                                                        "<http://example.org/dock{0}/gate> :serves :boat{0} ."));
  const std::string url = store.url({"fleet"});
  const Ended described = run_wend({"void", "--endpoint", url});
  EXPECT_THAT(described.err, ::testing::IsEmpty());
  EXPECT_EQ(described.out, run_wend({"void", dump, "--endpoint", url}).out);

  const ScratchFolder folder;
  const std::string description = folder.write("void.ttl", described.out);
  const std::string crews = numbered(600, ":crew{0} :sails :boat{0} .");
  const TestEndpoint other(crews);
  const std::string other_dump = folder.write("crews.ttl", std::string(example_prefix) + crews);
  for (const char* query :
       {"SELECT ?boat ?berth { ?boat :berth ?berth }", "SELECT DISTINCT ?berth { ?boat :berth ?berth }",
        "SELECT ?berth { { SELECT DISTINCT ?berth { ?boat :berth ?berth } } }",
        "SELECT ?berth { ?boat :berth ?berth } ORDER BY DESC(?berth) LIMIT 30 OFFSET 2",
        "SELECT ?boat (COUNT(*) AS ?n) { ?boat :berth|:hull ?any } GROUP BY ?boat",
        "SELECT * { ?crew :sails ?boat . ?boat :berth ?berth FILTER(?berth > 3) }",
        "SELECT ?boat ?length { ?boat a :Boat OPTIONAL { ?boat :hull ?hull . ?hull :length ?length } }",
        "SELECT * { :crew7 :sails ?boat . :boat7 a :Boat . ?boat ?p ?o }"}) {
    const Asked asked = ask(query, {"--void", description, "--endpoint", other.url()});
    EXPECT_EQ(asked.status, 0) << query << asked.err;
    EXPECT_EQ(asked.rows, ask(query, {"--data", dump, "--data", other_dump}).rows) << query;
  }
}

/// Makes two graphs with the literals that stores treat in their own ways, and queries over them.
class AwkwardInventor final : public QueryInventor {
 public:
  explicit AwkwardInventor(unsigned seed) : QueryInventor(seed) {}

  /// `own` is a predicate that only this graph has, for resources; `own` + "Value" is one for literals.
  std::string graph(const std::string& own) {
    std::string turtle;
    for (int triples = 0; triples < 40; ++triples) {
      const std::size_t kind = below(values.size());
      turtle += fmt::format("{} {} {} .\n", node(), values.at(kind).front(), literal(kind));
    }
    for (int subject = 0; subject < 5; ++subject) {
      turtle += fmt::format("{} :link {} . {} :{} {} . :s{} :{}Value {} .\n", node(), node(), node(), own, node(),
                            subject, own, literal(below(values.size())));
    }
    return turtle;
  }

  std::string query() {
    const std::array forms{"SELECT ?a ?b ?v ?w ?g {}", "SELECT ?a ?b ?v ?w ?g {}", "SELECT DISTINCT ?v {}",
                           "SELECT ?a (COUNT(*) AS ?w) {} GROUP BY ?a"};
    const char* form = pick(forms);
    return "PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> " + fmt::format(fmt::runtime(form), group(2));
  }

 private:
  /// A predicate, and its objects.
  static constexpr std::array<std::array<const char*, 5>, 6> values{{
      {":flag", "true", "false", "true", "false"},
      {":size", "1.5e0", "2.7182818e0", "2.7182819e0", "4.0e10"},
      {":rank", "2", "3", "7", "2.5"},
      {":day", "'2020-03-01'^^xsd:date", "'1999-12-31'^^xsd:date", "'2020-03-01T08:00:00.5Z'^^xsd:dateTime",
       "'2021-01-01T00:00:00Z'^^xsd:dateTime"},
      {":name", "'tern'", "'tern'^^xsd:string", "'gull'^^xsd:string", "'Skua'"},
      {":label", "'quay'@en-GB", "'quay'@en", "'cais'@pt-BR", "'quay'@en-gb"},
  }};

  std::string literal(std::size_t kind) { return values.at(kind).at(1 + below(4)); }
  std::string node() { return below(5) == 0 ? fmt::format("_:b{}", below(2)) : fmt::format(":s{}", below(5)); }
  std::string resource() { return below(10) == 0 ? fmt::format(":s{}", below(5)) : pick(std::array{"?a", "?a", "?b"}); }

  std::string triple() override {
    const std::string subject = resource();
    if (below(12) == 0) return fmt::format("?a {} :s{} .", pick(std::array{":one+", ":two*", ":link+"}), below(5));
    if (below(4) == 0) return fmt::format("{} {} ?b .", subject, pick(std::array{":link", ":one", ":two"}));
    const std::size_t kind = below(values.size());
    const char* predicate = below(3) == 0 ? pick(std::array{":oneValue", ":twoValue"}) : values.at(kind).front();
    return fmt::format("{} {} {} .", subject, predicate,
                       below(6) == 0 ? literal(kind) : pick(std::array{"?v", "?v", "?w"}));
  }

  std::string condition() {
    const std::array forms{"?v = {}",
                           "?v != {}",
                           "?v > {}",
                           "!(?v <= {})",
                           "?v IN ({}, 3)",
                           "?v",
                           "?v = ?w",
                           "?a != ?b",
                           "LANG(?v) = 'en-gb'",
                           "LANGMATCHES(LANG(?v), 'en')",
                           "CONTAINS(?v, 'u')",
                           "isBlank(?a)",
                           "LCASE(?v) = 'skua'",
                           "REGEX(?v, '^t')",
                           "?v * 2 > 5",
                           "?v / 2 > 1",
                           "YEAR(?v) = 2020",
                           "!isLiteral(?v) || ?v = {}",
                           "!BOUND(?w)"};
    const char* form = pick(forms);
    return fmt::format(fmt::runtime(form), literal(below(values.size())));
  }

  std::string end_of_group() override { return below(3) == 0 ? " FILTER(" + condition() + ")" : ""; }

  std::string operation(int depth) override {
    const std::array forms{"OPTIONAL {0}",
                           "MINUS {0}",
                           "{0} UNION {1}",
                           "FILTER EXISTS {0}",
                           "FILTER NOT EXISTS {0}",
                           "GRAPH ?g {{ {3} }}",
                           "GRAPH <urn:two> {0}",
                           "VALUES ?v {{ {2} 3 }}",
                           "{{ SELECT DISTINCT ?a {0} }}",
                           "{{ SELECT ?a (COUNT(*) AS ?n) {0} GROUP BY ?a HAVING (COUNT(*) > 1) }}",
                           "{{ SELECT ?a {{ {0} FILTER(isIRI(?a)) }} ORDER BY DESC(?a) LIMIT 2 }}",
                           "{{ ?a :oneValue ?u BIND(UCASE(?u) AS ?w) }}"};
    const char* form = pick(forms);
    const std::string first = group(depth);
    const std::string second = group(depth);
    const std::string value = literal(below(values.size()));
    return fmt::format(fmt::runtime(form), first, second, value, triple());
  }
};

/// The rows of an answer in JSON, sorted. `by_value` leaves out what Virtuoso is free to print otherwise.
std::vector<std::string> rows_in(const std::string& json, bool by_value) {
  const std::vector<std::string> columns{"a", "b", "v", "w", "g"};
  const sparql::Results results = sparql::read_results(json, columns).value();
  std::vector<std::string> rows(results.count);
  rdf::PackedTerms::Reader reader(results.terms);
  for (std::string& row : rows) {
    for (const std::string& column : columns) {
      const rdf::TermView term = reader.next();
      std::string text = term.is_blank() ? "[]" : rdf::to_ntriples(term);
      if (by_value && !term.datatype.empty()) text = sparql::xsd::term_of(sparql::xsd::value_of(term)).value;
      if (by_value && term.datatype.ends_with("#double")) text = fmt::format("{:g}", std::stod(text));
      if (term.bound()) row += fmt::format("{}={} ", column, text);
    }
  }
  std::ranges::sort(rows);
  return rows;
}

bool is_complete(const Asked& asked) { return asked.stats.find("\"complete\":true") != std::string::npos; }

/// $WEND_VIRTUOSO_QUERIES asks for more queries, and $WEND_VIRTUOSO_SEED for others.
unsigned number_from(const char* variable, unsigned otherwise) {
  const char* text = std::getenv(variable);
  return text == nullptr ? otherwise : static_cast<unsigned>(std::stoul(text));
}

TEST(Virtuoso, RandomQueriesGiveItsOwnAnswerAndOverTwoEndpointsThatOfTheUnionOrAreCalledIncomplete) {
  AwkwardInventor inventor(number_from("WEND_VIRTUOSO_SEED", 1));
  Virtuoso store(100'000, 10'000);
  const std::string one = store.load("one", inventor.graph("one"));
  const std::string two = store.load("two", inventor.graph("two"));
  const std::string both = store.url({"one", "two"});
  const unsigned queries = number_from("WEND_VIRTUOSO_QUERIES", 40);
  unsigned whole_with_rows = 0;
  for (unsigned round = 0; round < queries; ++round) {
    const std::string query = inventor.query();
    SCOPED_TRACE(query);
    const Ended direct = run({"curl", "--silent", "--fail", "--header", "Accept: application/sparql-results+json",
                              "--get", "--data-urlencode", "query=" + std::string(example_prefix) + query, both});
    const Asked alone = ask(query, {"--format", "json", "--endpoint", both});
    EXPECT_EQ(is_complete(alone), direct.status == 0) << alone.err;
    if (direct.status == 0) {
      EXPECT_EQ(rows_in(alone.out, false), rows_in(direct.out, false));
    }

    const Asked shared =
        ask(query, {"--format", "json", "--endpoint", store.url({"one"}), "--endpoint", store.url({"two"})});
    if (!is_complete(shared)) continue;
    // A file that is read once for both has the same blank nodes in the default graph and in its named one.
    std::string over_files = query;
    over_files.insert(query.find('{'), "FROM <urn:one> FROM <urn:two> FROM NAMED <urn:one> FROM NAMED <urn:two> ");
    const Asked files = ask(over_files, {"--format", "json", "--named", "urn:one=" + one, "--named", "urn:two=" + two});
    const std::vector<std::string> expected = rows_in(files.out, true);
    EXPECT_EQ(rows_in(shared.out, true), expected);
    if (!expected.empty()) ++whole_with_rows;
  }
  // To call every answer incomplete would pass the rest.
  EXPECT_GE(whole_with_rows, queries / 3);
}

}  // namespace
}  // namespace wend::testing
