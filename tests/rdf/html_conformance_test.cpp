#include <boost/json/parse.hpp>

#include "tests/rdf/reading.hpp"
#include "tests/support/manifest.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"

namespace wend::testing {
namespace {

std::string w3c_text(const std::string& path) { return read_file(*w3c_file(std::string(w3c_site) + path)); }

bool lists(const boost::json::value& array, std::string_view word) {
  return std::ranges::any_of(array.as_array(), [word](const boost::json::value& v) { return v.as_string() == word; });
}

TEST(W3cRdfa, EveryTestForHtml5Passes) {
  if (!w3c_file(std::string(w3c_site) + "rdfa/manifest.jsonld")) GTEST_SKIP() << "the shared data is not there";
  const boost::json::value manifest = boost::json::parse(w3c_text("rdfa/manifest.jsonld"));
  const ScratchFolder folder;
  int count = 0;
  for (const boost::json::value& test : manifest.at("@graph").as_array()) {
    if (!lists(test.at("versions"), "rdfa1.1") || !lists(test.at("hostLanguages"), "html5")) continue;
    ++count;
    const std::string name = "html5/" + std::string(test.at("num").as_string());
    const std::string base = "http://rdfa.info/test-suite/test-cases/rdfa1.1/" + name + ".html";
    const std::string page = w3c_text("rdfa/" + name + ".html");
    std::string triples;
    for (const Tuple& triple : read_source({.bytes = page, .base = base, .media_type = "text/html"}).triples) {
      for (const rdf::Term& term : triple) triples.append(rdf::to_ntriples(term.view())) += ' ';
      triples += ".\n";
    }
    const Ended asked = run({built_file("wend"), "query", "-", "--base", base, "--data", folder.write("a.nt", triples)},
                            {.input = w3c_text("rdfa/" + name + ".sparql")});
    EXPECT_EQ(asked.out, test.at("expectedResults").as_bool() ? "true\n" : "false\n") << name << asked.err << triples;
  }
  EXPECT_EQ(count, 170);
}

TEST(W3cMicrodata, EveryTestWithTheDefaultRegistryPasses) {
  const std::string folder = "microdata-rdf/tests/";
  if (!w3c_file(std::string(w3c_site) + folder + "manifest.jsonld")) GTEST_SKIP() << "the shared data is not there";
  const boost::json::value manifest = boost::json::parse(w3c_text(folder + "manifest.jsonld"));
  int count = 0;
  for (const boost::json::value& test : manifest.at("@graph").at(0).at("entries").as_array()) {
    const std::string action = folder + std::string(test.at("action").as_string());
    const std::string page = w3c_text(action);
    if (!test.as_object().contains("result") || page.find("http://expansion/") != std::string::npos) continue;
    ++count;
    // One expected graph spells out the address that the suite had when it was written, which began with http.
    const std::string base = "http://w3c.github.io/" + action;
    const std::string turtle = w3c_text(folder + std::string(test.at("result").as_string()));
    const Outcome outcome = read_source({.bytes = page, .base = base, .media_type = "text/html"});
    const Outcome expected = read_source({.bytes = turtle, .base = base, .name = "a.ttl", .strict = true});
    EXPECT_TRUE(isomorphic(outcome.triples, expected.triples)) << action << " gave\n" << to_text(outcome.triples);
  }
  EXPECT_EQ(count, 81);
}

}  // namespace
}  // namespace wend::testing
