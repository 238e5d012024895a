#include <array>
#include <random>

#include "sparql/result_writer.hpp"
#include "tests/rdf/reading.hpp"

namespace wend::testing {
namespace {

using rdf::Term;

std::string written(sparql::Format format, const std::vector<Tuple>& triples) {
  const auto writer =
      make_writer(format, {.form = sparql::QueryForm::construct, .prefixes = {{"a", "http://a.example/"}}}).value();
  std::string text;
  writer->begin(text);
  for (const Tuple& triple : triples)
    writer->row(text, std::array{triple[0].view(), triple[1].view(), triple[2].view()}, false);
  writer->end(text, "");
  return text;
}

TEST(GraphFormats, AreReadBackAsTheSameGraph) {
  const std::vector<Term> terms = awkward_terms();
  for (unsigned seed = 0; seed < 30; ++seed) {
    std::mt19937 random(seed);
    std::vector<Tuple> triples(seed);
    for (Tuple& triple : triples)
      triple = {terms[2 + random() % 4], terms[random() % 4], terms[random() % terms.size()]};
    for (const auto& [syntax, name] : {std::pair{sparql::Format::turtle, "a.ttl"},
                                       {sparql::Format::ntriples, "a.nt"},
                                       {sparql::Format::jsonld, "a.jsonld"}}) {
      const Outcome outcome = read_local(written(syntax, triples), name);
      EXPECT_EQ(outcome.faults(), "") << name << ", seed " << seed;
      EXPECT_TRUE(isomorphic(outcome.triples, distinct(triples))) << name << ", seed " << seed;
    }
  }
}

TEST(GraphFormats, TurtleUsesPrefixesAndJoinsNeighbours) {
  const Term s = Term::iri("http://a.example/s");
  EXPECT_EQ(written(sparql::Format::turtle, {{s, Term::iri(rdf::vocabulary::rdf_type), s},
                                             {s, s, Term::literal("1", rdf::vocabulary::xsd_integer)},
                                             {s, s, Term::literal("2", s.value)}}),
            "@prefix a: <http://a.example/> .\n\na:s a a:s ;\n    a:s 1, \"2\"^^a:s .\n");
}

}  // namespace
}  // namespace wend::testing
