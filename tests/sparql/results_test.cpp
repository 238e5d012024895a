#include <gmock/gmock.h>

#include "rdf/reader.hpp"
#include "rdf/vocabulary.hpp"
#include "sparql/result_reader.hpp"
#include "sparql/result_writer.hpp"

namespace wend::sparql {
namespace {

using rdf::TermView;
using ::testing::EndsWith;
using ::testing::HasSubstr;
using Rows = std::vector<std::vector<TermView>>;

const Head two_columns{.variables = {"a", "é"}, .prefixes = {{"ex", "http://example.org/"}}};
const Rows awkward_rows = {
    {TermView::iri("http://example.org/a?b=1&c=2"), TermView::literal("\"quoted\", <tag>]]>\t\\u0041 \r\n😀")},
    {TermView::blank("b1"), TermView::tagged(" ", "pt-br")},
    {{}, TermView::literal("-1.50", rdf::vocabulary::xsd_decimal)},
    {TermView::literal("1", rdf::vocabulary::xsd_decimal), TermView::literal("")},
    {{}, {}},
};

std::string answer_text(Format format, const Head& head, const Rows& rows, std::string_view caveat = "") {
  const auto writer = make_writer(format, head).value();
  std::string out;
  writer->begin(out);
  for (const auto& row : rows) writer->row(out, row, false);
  writer->end(out, caveat);
  return out;
}

rdf::PackedTerms packed_rows(std::span<const std::vector<TermView>> rows) {
  rdf::PackedTerms terms;
  for (const auto& row : rows) {
    for (const TermView term : row) terms.push_back(term);
  }
  return terms;
}

TEST(Results, AreReadAsTheyWereWritten) {
  for (const Format format : {Format::json, Format::xml, Format::tsv}) {
    const std::string text = answer_text(format, two_columns, awkward_rows, "past --timeout ?> \"\n");
    const Results results = read_results(text, two_columns.variables).value();
    EXPECT_EQ(results.variables, two_columns.variables);
    EXPECT_EQ(results.terms, packed_rows(awkward_rows)) << text;
    EXPECT_FALSE(results.cut) << text;
  }
}

TEST(Results, ThatAreCutAnywhereKeepOnlyWholeRowsAndSaySo) {
  for (const Format format : {Format::json, Format::xml, Format::tsv}) {
    const std::string text = answer_text(format, two_columns, awkward_rows);
    std::uint64_t most_rows = 0;
    for (std::size_t size = 0; size + 1 < text.size(); ++size) {
      const Result<Results> results = read_results(text.substr(0, size), two_columns.variables);
      if (!results) continue;
      // TSV has no end, so a cut between its lines does not show.
      EXPECT_TRUE(results->cut || (format == Format::tsv && text[size - 1] == '\n')) << text.substr(0, size);
      EXPECT_EQ(results->terms, packed_rows(std::span(awkward_rows).first(results->count)));
      most_rows = results->count;
    }
    EXPECT_GE(most_rows, awkward_rows.size() - 1);
  }
}

TEST(Results, ThatAStackTraceFollowsAreCut) {
  for (const Format format : {Format::json, Format::xml, Format::tsv}) {
    const std::string text = answer_text(format, two_columns, awkward_rows) + "java.util.concurrent.TimeoutException\n";
    const Results results = read_results(text, two_columns.variables).value();
    EXPECT_EQ(results.count, awkward_rows.size());
    EXPECT_TRUE(results.cut);
  }
}

TEST(Results, MayBeSpelledAsRealServersDo) {
  const std::vector<std::string> columns{"y", "x"};
  const Rows expected{{{}, TermView::literal("1", "urn:t")}};
  for (
      const char* text :
      {"\xEF\xBB\xBF"
       R"({"results": {"ordered": true, "bindings": [{"z": {"type": "uri", "value": "urn:z"},
               "x": {"value": 1, "datatype": "urn:t", "type": "typed-literal"}}]}, "head": {"link": [], "vars": ["x"]}})",
       R"( <?xml version="1.0"?><r:sparql xmlns:r="http://www.w3.org/2005/sparql-results#"><r:head/><r:results><r:result>
               <r:binding name="x"><r:literal datatype="urn:t"><![CDATA[1]]></r:literal></r:binding>
               <r:binding name="y"><r:unbound/></r:binding></r:result></r:results></r:sparql>)",
       "?x\t?y\r\n'1'^^<urn:t>\t\r\n"}) {
    const Results results = read_results(text, columns).value();
    EXPECT_EQ(results.terms, packed_rows(expected)) << text;
    EXPECT_FALSE(results.cut) << text;
  }
}

TEST(Results, AreToldFromOtherText) {
  for (const char* text : {"", "Timed out", "<html><body>Sorry</body></html>", R"({"error": "no"})", "[]"}) {
    EXPECT_THAT(read_results(text, {}).error().message, HasSubstr("not SPARQL results")) << text;
  }
}

TEST(Results, EndAtALanguageTagThatCouldBreakOutOfAQuery) {
  const Results results =
      read_results(R"({"results": {"bindings": [{"a": {"type": "literal", "value": "", "xml:lang": "en } #"}}]}})", {})
          .value();
  EXPECT_EQ(results.count, 0U);
  EXPECT_THAT(results.cut.value().message, HasSubstr("no RDF term"));
}

TEST(Results, OfAnAskHoldIfThereIsARow) {
  for (const Format format : {Format::json, Format::xml, Format::tsv, Format::csv, Format::table}) {
    EXPECT_EQ(read_results(answer_text(format, {QueryForm::ask}, {{}}), {}).value().boolean, true);
    EXPECT_EQ(read_results(answer_text(format, {QueryForm::ask}, {}), {}).value().boolean, false);
  }
}

TEST(Csv, QuotesOnlyWhatNeedsIt) {
  EXPECT_EQ(answer_text(Format::csv, two_columns, awkward_rows),
            "a,é\r\nhttp://example.org/a?b=1&c=2,\"\"\"quoted\"\", <tag>]]>\t\\u0041 \r\n😀\"\r\n_:b1, "
            "\r\n,-1.50\r\n1,\r\n,\r\n");
}

TEST(Xml, StaysWellFormedWithControlCharacters) {
  const std::string text = answer_text(Format::xml, {.variables = {"a"}}, {{TermView::literal("\x01")}});
  EXPECT_THAT(text, HasSubstr("<literal>\uFFFD</literal>"));
}

TEST(Json, CountsTheGuessedRowsAndGivesTheCaveat) {
  const auto writer = make_writer(Format::json, two_columns).value();
  std::string out;
  writer->row(out, awkward_rows[1], false);
  writer->row(out, awkward_rows[2], true);
  writer->end(out, "pruned");
  EXPECT_THAT(out, EndsWith("]}, \"guessed\": 1, \"incomplete\": \"pruned\"}\n"));
}

TEST(Table, AlignsByTheRowsBeforeThePauseAndCutsNothing) {
  const auto writer = make_writer(Format::table, two_columns).value();
  std::string out;
  writer->begin(out);
  writer->row(out, std::vector{TermView::literal("日本"), TermView::iri("http://example.org/b")}, false);
  EXPECT_EQ(out, "");
  writer->pause(out);
  writer->row(out, std::vector{TermView::literal("longer\u009B"), TermView::literal("7", rdf::vocabulary::xsd_integer)},
              true);
  writer->end(out, "");
  EXPECT_EQ(out,
            "a       é\n"
            "------  ----\n"
            "\"日本\"  ex:b\n"
            "\"longer\\u009B\"  7  (guessed)\n");
}

TEST(RdfXml, IsReadBackAndNamesThePredicatesThatItCannotWrite) {
  const TermView iri = awkward_rows[0][0];
  const Rows triples{{iri, TermView::iri("urn:1é-2"), awkward_rows[0][1]},
                     {iri, TermView::iri(rdf::vocabulary::rdf_type), iri},
                     {iri, TermView::iri("urn:p"), awkward_rows[1][1]},
                     {iri, TermView::iri("urn:p"), awkward_rows[2][1]},
                     {iri, TermView::iri("urn:42"), iri}};
  const std::string text = answer_text(Format::rdfxml, {QueryForm::describe}, triples);
  rdf::PackedTerms read;
  rdf::read({.bytes = text, .name = "answer.rdf", .strict = true}, [&](TermView s, TermView p, TermView o) {
    for (const TermView term : {s, p, o}) read.push_back(term);
  });
  EXPECT_EQ(read, packed_rows(std::span(triples).first(4))) << text;
  EXPECT_THAT(text, HasSubstr("<?incomplete RDF/XML cannot write the predicate urn:42; triples left out: 1?>"));
}

TEST(GraphFormats, TakeOnlyGraphs) {
  const TermView iri = TermView::iri("urn:a");
  EXPECT_EQ(answer_text(Format::ntriples, {QueryForm::construct}, {{iri, iri, iri}}, "cut\nshort"),
            "<urn:a> <urn:a> <urn:a> .\n# Incomplete: cut\\nshort\n");
  EXPECT_THAT(make_writer(format_named("Turtle").value(), two_columns).error().message, HasSubstr("needs table, tsv"));
}

}  // namespace
}  // namespace wend::sparql
