#include <gmock/gmock.h>

#include <array>
#include <string>
#include <vector>

#include "rdf/reader.hpp"
#include "rdf/triple_term.hpp"
#include "sparql/parser.hpp"
#include "sparql/query_text.hpp"
#include "sparql/result_reader.hpp"
#include "sparql/result_writer.hpp"
#include "sparql/version.hpp"
#include "sparql/warnings.hpp"
#include "tests/support/isomorphism.hpp"

namespace wend::sparql {
namespace {

using ::testing::HasSubstr;

rdf::Term about(const rdf::Term& object, const rdf::Term& subject = rdf::Term::iri("http://a.example/s")) {
  return rdf::triple_term(subject.view(), rdf::TermView::iri("http://a.example/p"), object.view());
}

rdf::Term nested_term(std::size_t depth) {
  return depth == 0 ? rdf::Term::literal("1") : about(nested_term(depth - 1));
}

std::vector<rdf::Term> terms_of_1_2() {
  const rdf::Term directed = rdf::Term::tagged("a \"b\",\t<c>", "ar", "rtl");
  return {directed,
          about(directed),
          about(about(rdf::Term::blank("x")), rdf::Term::blank("y")),
          about(rdf::Term::literal("true", "http://www.w3.org/2001/XMLSchema#boolean")),
          nested_term(rdf::max_triple_term_depth),
          rdf::Term::iri("a:last")};
}

/// One row, or one triple, for each term.
std::string written_as(Format format, const std::vector<rdf::Term>& terms) {
  const bool as_graph = format >= Format::turtle;
  const auto writer = std::move(
      make_writer(format, {.form = as_graph ? QueryForm::construct : QueryForm::select, .variables = {"t"}}).value());
  std::string out;
  writer->begin(out);
  for (const rdf::Term& term : terms) {
    const std::array triple{rdf::TermView::iri("a:s"), rdf::TermView::iri("a:p"), term.view()};
    writer->row(out, std::span(triple).last(as_graph ? 3 : 1), false);
  }
  writer->end(out, "");
  return out;
}

std::vector<testing::Tuple> triples_written_as(Format format, const std::vector<rdf::Term>& terms) {
  std::vector<testing::Tuple> triples;
  const std::string text = written_as(format, terms);
  const rdf::Reading reading = rdf::read({.bytes = text, .strict = true}, [&](auto s, auto p, auto o) {
    triples.push_back({rdf::Term::of(s), rdf::Term::of(p), rdf::Term::of(o)});
  });
  EXPECT_TRUE(reading.errors.empty()) << reading.errors.front().describe();
  return triples;
}

Result<Query> parsed_with_prefix(const std::string& text) { return parse_query("PREFIX : <a:> " + text, ""); }

TEST(Sparql12Results, EveryTermIsReadAsItWasWritten) {
  for (const Format format : {Format::json, Format::xml, Format::tsv}) {
    const Results results = read_results(written_as(format, terms_of_1_2()), std::vector<std::string>{"t"}).value();
    EXPECT_FALSE(results.cut) << results.cut.value_or(Error{}).describe();
    std::vector<rdf::Term> terms;
    for (rdf::PackedTerms::Reader reader(results.terms); !reader.done();) terms.push_back(rdf::Term::of(reader.next()));
    EXPECT_EQ(terms, terms_of_1_2());
  }
}

TEST(Sparql12Results, ATermPastTheLimitCutsTheAnswerAndSaysSo) {
  for (const Format format : {Format::json, Format::xml, Format::tsv}) {
    const std::string text = written_as(format, {nested_term(1), nested_term(rdf::max_triple_term_depth + 1)});
    const Results results = read_results(text, std::vector<std::string>{"t"}).value();
    EXPECT_EQ(results.count, 1U);
    EXPECT_THAT(results.cut.value_or(Error{}).message, HasSubstr("deeper than the limit of 64"));
  }
}

TEST(Sparql12Results, CsvQuotesALiteralWithinATripleTerm) {
  EXPECT_EQ(written_as(Format::csv, {about(rdf::Term::blank("x")), about(rdf::Term::literal("a \"b\""))}),
            "t\r\n<<( http://a.example/s http://a.example/p _:x )>>\r\n"
            R"("<<( http://a.example/s http://a.example/p ""a """"b"""""" )>>")"
            "\r\n");
}

TEST(Sparql12Results, AGraphIsReadAsItWasWritten) {
  std::vector<testing::Tuple> expected;
  for (const rdf::Term& term : terms_of_1_2()) expected.push_back({rdf::Term::iri("a:s"), rdf::Term::iri("a:p"), term});
  for (const Format format : {Format::turtle, Format::ntriples, Format::rdfxml}) {
    EXPECT_TRUE(testing::isomorphic(triples_written_as(format, terms_of_1_2()), expected));
  }
}

TEST(Sparql12Results, TurtleAnnouncesTheVersionOnlyOnceATermNeedsIt) {
  EXPECT_EQ(written_as(Format::turtle, {rdf::Term::literal("x"), rdf::Term::tagged("y", "en", "ltr")}),
            "<a:s> <a:p> \"x\" .\n@version \"1.2\" .\n<a:s> <a:p> \"y\"@en--ltr .\n");
}

TEST(Sparql12Results, JsonLdDescribesEachTripleTermOnce) {
  const std::vector<testing::Tuple> triples = triples_written_as(Format::jsonld, {nested_term(2), nested_term(1)});
  EXPECT_EQ(triples.size(), 2 + 2 * 4U);
  EXPECT_THAT(testing::to_text(triples), HasSubstr("#propositionFormObject> \"1\""));
  EXPECT_THAT(written_as(Format::jsonld, {terms_of_1_2().front()}), HasSubstr(R"("ar", "@direction": "rtl")"));
}

TEST(Sparql12Syntax, AQueryFollows12IfItAnnouncesItOrIsNoQueryOf11) {
  for (const auto& [text, follows] : {std::pair("ASK { FILTER(!(!?a) && ?a<<a:b>) }", false),
                                      {"VERSION '1.1' ASK { :s :p :o ~ }", false},
                                      {"VERSION '1.2' ASK {}", true},
                                      {"ASK { FILTER(!!?a) }", true},
                                      {"ASK { <<?s?p?o>> }", true},
                                      {"ASK { ?s :p 'a'@en--ltr }", true},
                                      {"ASK { FILTER isTRIPLE(?a) }", true}}) {
    const Query query = parsed_with_prefix(text).value();
    EXPECT_EQ(follows_1_2(query), follows) << text;
    EXPECT_EQ(follows_1_2(parse_query(to_text(query), "").value()), follows) << to_text(query);
  }
}

TEST(Sparql12Syntax, AnUnknownVersionIsAWarning) {
  EXPECT_THAT(warnings_about(parsed_with_prefix("VERSION '7' ASK {}").value()),
              ::testing::ElementsAre(HasSubstr("\"7\" is unknown")));
  EXPECT_THAT(warnings_about(parsed_with_prefix("VERSION '1.2' SELECT ?a { << ?a :p 1 >> }").value()),
              ::testing::IsEmpty());
}

TEST(Sparql12Syntax, TripleTermsNestUpToTheLimit) {
  for (const std::string innermost : {"1", "?x"}) {
    const auto nested = [&](std::size_t depth) {
      std::string term = innermost;
      for (; depth > 0; --depth) term.insert(0, "<<( :s :p ").append(" )>>");
      return parsed_with_prefix("ASK { :s :p " + term + " }");
    };
    EXPECT_TRUE(nested(rdf::max_triple_term_depth));
    EXPECT_THAT(nested(rdf::max_triple_term_depth + 1).error().message, HasSubstr("deeper than the limit of 64"));
  }
}

}  // namespace
}  // namespace wend::sparql
