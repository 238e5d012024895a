#include <gtest/gtest.h>

#include <algorithm>

#include "sparql/parser.hpp"
#include "tests/sparql_suites/answers.hpp"
#include "tests/support/http_server.hpp"
#include "tests/support/manifest.hpp"
#include "tests/support/process.hpp"

namespace wend::testing {
namespace {

using Command = std::vector<std::string>;

std::string ntriples_of(const std::string& iri) {
  std::string text;
  for (const Tuple& triple : w3c_triples(iri)) {
    for (const rdf::Term& term : triple) text += rdf::to_ntriples(term.view()) + ' ';
    text += ".\n";
  }
  return text;
}

/// One evaluation test, run with the real program. A server on loopback stands in for every host that it names: for
/// the site, whose files FROM reads, and for the endpoints, whose queries another run of the program answers.
class SuiteCase {
 public:
  SuiteCase(const Manifest& manifest, const rdf::Term& test)
      : manifest_(manifest), test_(test), action_(manifest.one(test, "action")) {
    for (const rdf::Term& service : manifest.all(action_, "serviceData")) {
      const std::string data = copy_of(manifest.one(service, "data"));
      const std::string endpoint = manifest.one(service, "endpoint").value;
      server_.route(endpoint.substr(std::string_view("http:/").size()), [this, data](const HttpRequest& request) {
        const std::string answer = wend({"-e", request.parameter("query"), "--data", data, "--format", "json"});
        return HttpReply{.content_type = "application/sparql-results+json", .body = answer};
      });
    }
  }

  void check() {
    const std::string query = manifest_.one(action_, "query").value;
    const std::string result = manifest_.one(test_, "result").value;
    const std::string text = read_file(w3c_file(query).value());
    const sparql::Query parsed = sparql::parse_query(text, query).value();
    const auto [extension, format] = format_for(parsed, extension_of(result));

    Command options{"-e", text, "--base", query, "--format", format};
    for (const rdf::Term& data : manifest_.all(action_, "data"))
      options.insert(options.end(), {"--data", copy_of(data)});
    for (const rdf::Term& graph : manifest_.all(action_, "graphData")) {
      options.insert(options.end(), {"--named", graph.value + '=' + copy_of(graph)});
    }
    Answer actual = read_answer(wend(options), extension);
    Answer expected = expected_answer(result);
    if (local_name(manifest_.one(test_, "resultCardinality").value) == "LaxCardinality") {
      actual.rows = distinct(actual.rows);
      expected.rows = distinct(expected.rows);
    }
    EXPECT_EQ(actual.boolean, expected.boolean);
    EXPECT_EQ(actual.variables, expected.variables);
    EXPECT_TRUE(isomorphic(actual.rows, expected.rows)) << to_text(actual.rows) << "is not\n" << to_text(expected.rows);
    if (extension != "csv") expect_same_order(parsed, actual, expected);
  }

 private:
  static std::pair<std::string, std::string> format_for(const sparql::Query& query, std::string_view extension) {
    if (query.form == sparql::QueryForm::construct) return {"nt", "ntriples"};
    if (extension == "csv" || extension == "tsv") return {std::string(extension), std::string(extension)};
    return extension == "srx" ? std::pair("srx", "xml") : std::pair("srj", "json");
  }

  /// Rows that tie on the keys may swap. If a key is no column, none may.
  static void expect_same_order(const sparql::Query& query, const Answer& actual, const Answer& expected) {
    const auto& keys = query.select().order;
    if (keys.empty() || actual.variables.empty()) return;
    const auto keys_of = [&](const Answer& answer) {
      std::vector<Tuple> rows;
      for (const Tuple& row : answer.rows) {
        for (const auto& [key, descending] : keys) {
          const bool is_variable = key.function == sparql::Function::variable;
          const auto column = std::ranges::find(answer.variables, is_variable ? query.name_of(key.variable) : "");
          rows.push_back(column == answer.variables.end() ? row : Tuple{row[column - answer.variables.begin()]});
          std::ranges::replace_if(
              rows.back(), [](const rdf::Term& term) { return term.view().is_blank(); }, rdf::Term::blank(""));
        }
      }
      return rows;
    };
    EXPECT_TRUE(keys_of(actual) == keys_of(expected)) << "the rows are out of order";
  }

  static HttpReply site_file(const HttpRequest& request) {
    const std::string iri = "https:/" + request.path();
    return w3c_file(iri) ? HttpReply::turtle(ntriples_of(iri)) : HttpReply::error(404);
  }

  /// With its IRIs resolved, since `--base` serves the query and all files alike.
  std::string copy_of(const rdf::Term& file) {
    if (file.value.ends_with(".trig")) return w3c_file(file.value).value();  // N-Triples would lose its graphs.
    return files_.write(std::to_string(++copies_) + ".nt", ntriples_of(file.value));
  }

  [[nodiscard]] std::string wend(const Command& options) const {
    Command command{built_file("wend"), "query", "--reach", "none", "--only-host", "127.*"};
    command.insert(command.end(),
                   {"--mirror", "http://=" + server_.url("/"), "--mirror", "https://=" + server_.url("/")});
    command.insert(command.end(), options.begin(), options.end());
    const Ended ended = run(command);
    EXPECT_EQ(ended.status, 0) << ended.err;
    return ended.out;
  }

  const Manifest& manifest_;
  rdf::Term test_, action_;
  ScratchFolder files_;
  unsigned copies_ = 0;
  HttpServer server_{site_file};
};

/// Returns the number of tests.
std::size_t run_manifest(const std::string& iri) {
  const Manifest manifest(iri);
  std::size_t count = 0;
  for (const rdf::Term& included : manifest.includes()) count += run_manifest(included.value);
  for (const rdf::Term& test : manifest.entries()) {
    if (manifest.one(test, "type").value.find("Update") != std::string::npos) continue;
    SCOPED_TRACE(test.value);
    ++count;
    if (manifest.one(test, "result").view().bound()) {
      EXPECT_NO_THROW(SuiteCase(manifest, test).check());
      continue;
    }
    const std::string query = manifest.one(test, "action").value;
    const bool is_negative = local_name(manifest.one(test, "type").value).starts_with("Negative");
    std::string text = read_file(w3c_file(query).value());
    // This one is a good query of SPARQL 1.1, and keeps its meaning unless it announces 1.2.
    if (local_name(test.value) == "codepoint-esc-03-bad") {
      EXPECT_TRUE(sparql::parse_query(text, query).has_value());
      text.insert(0, "VERSION '1.2'\n");
    }
    EXPECT_NE(sparql::parse_query(text, query).has_value(), is_negative);
  }
  return count;
}

void expect_to_pass(std::string_view manifest) {
  const std::string iri = std::string(w3c_site).append("rdf-tests/sparql/").append(manifest);
  if (!w3c_file(iri)) GTEST_SKIP() << "The W3C suites are not in the shared data.";
  EXPECT_GT(run_manifest(iri), 0U);
}

TEST(W3cSuites, PassForSparql10) { expect_to_pass("sparql10/manifest.ttl"); }
TEST(W3cSuites, PassForSparql11Query) { expect_to_pass("sparql11/manifest-sparql11-query.ttl"); }
TEST(W3cSuites, PassForSparql12) { expect_to_pass("sparql12/manifest.ttl"); }
TEST(W3cSuites, PassForTheResultFormats) { expect_to_pass("sparql11/manifest-sparql11-results.ttl"); }
TEST(W3cSuites, PassForService) { expect_to_pass("sparql11/manifest-sparql11-fed.ttl"); }

}  // namespace
}  // namespace wend::testing
