#include <gmock/gmock.h>

#include <boost/json/parse.hpp>
#include <map>
#include <sstream>
#include <tuple>

#include "rdf/iri.hpp"
#include "tests/rdf/reading.hpp"
#include "tests/support/manifest.hpp"
#include "tests/support/paths.hpp"

namespace wend::testing {
namespace {

struct SyntaxTest {
  std::string name;
  std::string input;
  std::string base;
  std::string result;  ///< Empty if only the syntax is tested.
  bool negative = false;
};

/// Why each fails, by name. One that passes after all fails its suite.
using KnownFailures = std::map<std::string, std::string>;

Outcome read_with_contexts(const SyntaxTest& test) {
  const std::string bytes = read_file(*w3c_file(test.input));
  rdf::RemoteContexts contexts;
  while (true) {
    Outcome outcome =
        read_source({.bytes = bytes, .base = test.base, .name = test.input, .strict = true, .contexts = &contexts});
    if (outcome.missing_contexts.empty()) return outcome;
    for (const std::string& url : outcome.missing_contexts) {
      const auto file = w3c_file(url);
      contexts[url] = file ? rdf::RemoteContext{url, read_file(*file)} : rdf::RemoteContext{url, "", "not found"};
    }
  }
}

/// Empty if the test passes.
std::string fault_of(const SyntaxTest& test) {
  const Outcome outcome = read_with_contexts(test);
  if (test.negative) return outcome.errors.empty() ? "was accepted" : "";
  if (!outcome.errors.empty() || test.result.empty()) return outcome.faults();
  const std::vector<Tuple> expected = w3c_triples(test.result);
  if (isomorphic(outcome.triples, expected)) return "";
  return "gave\n" + to_text(outcome.triples) + "instead of\n" + to_text(expected);
}

void expect_to_pass(const std::vector<SyntaxTest>& tests, const KnownFailures& known = {}) {
  EXPECT_GT(tests.size(), 25U);
  for (const SyntaxTest& test : tests) {
    const std::string fault = fault_of(test);
    const auto excuse = known.find(test.name);
    if (excuse == known.end()) {
      EXPECT_TRUE(fault.empty()) << test.name << " " << fault;
    } else {
      EXPECT_FALSE(fault.empty()) << test.name << " passes, though: " << excuse->second;
    }
  }
}

/// The suites of RDF 1.2 include those of 1.1, which are run by themselves.
void add_tests(const std::string& iri, std::vector<SyntaxTest>& tests) {
  const Manifest manifest(iri);
  for (const rdf::Term& included : manifest.includes()) {
    if (included.value.find("/rdf11/") == std::string::npos) add_tests(included.value, tests);
  }
  for (const rdf::Term& entry : manifest.entries()) {
    const std::string action = manifest.one(entry, "action").value;
    tests.push_back({std::string(local_name(entry.value)), action, action, manifest.one(entry, "result").value,
                     manifest.one(entry, "type").value.find("Negative") != std::string::npos});
  }
}

class W3cSyntax : public ::testing::TestWithParam<std::tuple<std::string, std::string>> {};

TEST_P(W3cSyntax, EveryTestOfTheManifestPasses) {
  const auto& [version, syntax] = GetParam();
  const std::string iri = std::string(w3c_site) + "rdf-tests/rdf/" + version + "/rdf-" + syntax + "/manifest.ttl";
  if (!w3c_file(iri)) GTEST_SKIP() << "the shared data is not there";
  std::vector<SyntaxTest> tests;
  add_tests(iri, tests);
  const char* const unannounced = "it announces no version, and so keeps its meaning from 1.1";
  expect_to_pass(tests, {{"rdf12-xml-tt-01", unannounced},
                         {"ntriples-langdir-bad-3", unannounced},
                         {"ntriples-langdir-bad-4", unannounced},
                         {"ntriples-langdir-bad-5", unannounced}});
}

const auto syntaxes = ::testing::Values("turtle", "n-triples", "n-quads", "trig", "xml");
INSTANTIATE_TEST_SUITE_P(Rdf11, W3cSyntax, ::testing::Combine(::testing::Values("rdf11"), syntaxes));
INSTANTIATE_TEST_SUITE_P(Rdf12, W3cSyntax, ::testing::Combine(::testing::Values("rdf12"), syntaxes));

TEST(W3cJsonLd, EveryTestWithoutOptionsOfTheApiPasses) {
  const std::string iri = std::string(w3c_site) + "json-ld-api/tests/toRdf-manifest.jsonld";
  if (!w3c_file(iri)) GTEST_SKIP() << "the shared data is not there";
  const boost::json::value manifest = boost::json::parse(read_file(*w3c_file(iri)));
  std::vector<SyntaxTest> tests;
  for (const boost::json::value& entry : manifest.at("sequence").as_array()) {
    const auto field = [&entry](const std::string& pointer) {
      boost::json::error_code absent;
      const boost::json::value* found = entry.find_pointer(pointer, absent);
      return found == nullptr ? "" : found->is_string() ? std::string(found->get_string()) : "true";
    };
    const std::string options = field("/option/processingMode") + field("/option/expandContext") +
                                field("/option/produceGeneralizedRdf") + field("/option/rdfDirection");
    if (!options.empty() || field("/option/specVersion") == "json-ld-1.0") continue;
    const std::string input = rdf::resolve(iri, field("/input"));
    tests.push_back({field("/@id"), input, field("/option/base").empty() ? input : field("/option/base"),
                     field("/expect").empty() ? "" : rdf::resolve(iri, field("/expect")),
                     !field("/expectErrorCode").empty()});
  }
  expect_to_pass(tests);
}

TEST(RealDocuments, EachGivesAllItsTriples) {
  const auto index = shared_data("real-web/index.tsv");
  if (!index) GTEST_SKIP() << "the shared data is not there";
  std::istringstream table(read_file(*index));
  std::string file;
  std::getline(table, file);
  for (std::string url, type, alias, count; std::getline(table, file, '\t');) {
    for (std::string* field : {&url, &type, &alias}) std::getline(table, *field, '\t');
    std::getline(table, count);
    const std::string bytes = read_file(index->parent_path() / file);
    for (const std::string& label : {type, std::string()}) {
      const Outcome outcome = read_source({.bytes = bytes, .base = url, .media_type = label});
      EXPECT_EQ(outcome.triples.size(), std::stoul(count)) << file << " as " << label;
      EXPECT_EQ(outcome.faults(), "") << file;
    }
  }
}

TEST(RealDocuments, VocabulariesAndVoidDescriptionsAreReadAsLocalFiles) {
  if (!shared_data("void")) GTEST_SKIP() << "the shared data is not there";
  for (const char* folder : {"vocab", "void", "real-web/dbpedia"}) {
    for (const auto& entry : std::filesystem::recursive_directory_iterator(*shared_data(folder))) {
      if (!entry.is_regular_file()) continue;
      const Outcome outcome = read_local(read_file(entry.path()), entry.path().string());
      EXPECT_EQ(outcome.faults(), "") << entry.path();
    }
  }
}

}  // namespace
}  // namespace wend::testing
