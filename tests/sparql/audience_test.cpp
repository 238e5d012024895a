#include <gmock/gmock.h>

#include <random>
#include <sstream>

#include "base/text.hpp"
#include "base/unicode.hpp"
#include "rdf/reader.hpp"
#include "rdf/vocabulary.hpp"
#include "sparql/result_reader.hpp"
#include "sparql/result_writer.hpp"

namespace wend::sparql {
namespace {

using rdf::TermView;

struct Written {
  std::string text;
  std::uint64_t formula_cells = 0;
};

Written written_for(const Audience& audience, Format format, const Head& head,
                    const std::vector<std::vector<TermView>>& rows) {
  const auto writer = make_writer(format, head, audience).value();
  std::string out;
  writer->begin(out);
  for (const auto& row : rows) writer->row(out, row, false);
  writer->end(out, "");
  return {out, writer->formula_cells()};
}

Written one_cell(const Audience& audience, Format format, TermView term) {
  Written written = written_for(audience, format, {.variables = {"a"}}, {{term}});
  written.text.erase(0, written.text.find('\n') + 1);
  return written;
}

constexpr std::string_view commanding_text = "\x1b[2J\u009B\u202E\u202C\x7f\r.";

bool has_control(const std::string& text) {
  return std::ranges::any_of(std::array{"\x1b", "\u009B", "\xE2\x80\xAE", "\x7f", "\r."},
                             [&](const char* control) { return text.find(control) != std::string::npos; });
}

TEST(Spreadsheets, GetAnApostropheBeforeEachFormulaAndProgramsGetTheExactText) {
  for (const auto& [text, safe] : {std::pair<std::string, std::string>{"=1+1", "'=1+1"},
                                   {"+A1", "'+A1"},
                                   {"-2+3", "'-2+3"},
                                   {"@SUM(A1)", "'@SUM(A1)"},
                                   {"  =1", "  '=1"},
                                   {"a;=1;-B2", "a;'=1;'-B2"}}) {
    const TermView term = TermView::literal(text);
    EXPECT_EQ(one_cell({.spreadsheet = true}, Format::csv, term).text, safe + "\r\n");
    EXPECT_EQ(one_cell({.spreadsheet = true}, Format::tsv, term).text, '"' + safe + "\"\n");
    EXPECT_EQ(one_cell({.spreadsheet = true}, Format::csv, term).formula_cells, 0);
    EXPECT_EQ(one_cell({}, Format::csv, term).text, text + "\r\n");
    EXPECT_EQ(one_cell({}, Format::csv, term).formula_cells, 1);
    EXPECT_EQ(one_cell({}, Format::tsv, term).formula_cells, 1);
  }
  EXPECT_EQ(one_cell({.spreadsheet = true}, Format::csv, TermView::literal("\t=1,2")).text, "\"\t'=1,2\"\r\n");
}

TEST(Spreadsheets, GetNumbersAndOrdinaryTextUnchanged) {
  for (const TermView term : {TermView::literal("-5", rdf::vocabulary::xsd_integer), TermView::literal("-1.5e3"),
                              TermView::literal("a=b - c"), TermView::tagged("say \"so\"", "en"),
                              TermView::tagged("", "en"), TermView::literal("-"), TermView::iri("mailto:a@b")}) {
    for (const Format format : {Format::csv, Format::tsv}) {
      EXPECT_EQ(one_cell({.spreadsheet = true}, format, term).text, one_cell({}, format, term).text);
      EXPECT_EQ(one_cell({}, format, term).formula_cells, 0) << term.value;
    }
  }
}

TEST(ControlCharacters, AreEscapedInResultsThatStillReadBackTheSame) {
  const std::vector row{TermView::literal(commanding_text.substr(1)), TermView::iri("urn:\u202E\u202C")};
  rdf::PackedTerms expected;
  for (const TermView term : row) expected.push_back(term);
  const Head head{.variables = {"a", "b"}};
  for (const Format format : {Format::tsv, Format::json, Format::xml}) {
    const std::string text = written_for({}, format, head, {row}).text;
    EXPECT_FALSE(has_control(text)) << text;
    EXPECT_EQ(read_results(text, head.variables).value().terms, expected) << text;
  }
}

TEST(ControlCharacters, AreEscapedInGraphsThatStillReadBackTheSame) {
  const TermView literal = TermView::literal(commanding_text.substr(1));
  for (const Format format : {Format::turtle, Format::ntriples, Format::jsonld, Format::rdfxml}) {
    const std::string text =
        written_for({}, format, {QueryForm::construct}, {{TermView::iri("urn:s"), TermView::iri("urn:p"), literal}})
            .text;
    EXPECT_FALSE(has_control(text)) << text;
    std::string read;
    rdf::read({.bytes = text, .strict = true}, [&](TermView, TermView, TermView object) { read = object.value; });
    EXPECT_EQ(read, literal.value) << text;
  }
}

TEST(ControlCharacters, AreFoundAtEveryOffset) {
  for (std::size_t offset = 0; offset < 20; ++offset) {
    for (const auto& [control, escape] : {std::pair{"\x1f", "\\u001F"}, {"\x7f", "\\u007F"}, {"\u0080", "\\u0080"}}) {
      std::string text = std::string(offset, '~') + control + std::string(20, ' ');
      escape_controls(text, Escape::backslash);
      EXPECT_EQ(text, std::string(offset, '~') + escape + std::string(20, ' '));
    }
  }
}

TEST(ControlCharacters, StayInCsvOnlyForPrograms) {
  const TermView literal = TermView::literal(commanding_text);
  EXPECT_THAT(one_cell({}, Format::csv, literal).text, ::testing::HasSubstr(commanding_text));
  EXPECT_FALSE(has_control(one_cell({.terminal_width = 80}, Format::csv, literal).text));
  EXPECT_FALSE(has_control(one_cell({.spreadsheet = true}, Format::csv, literal).text));
  EXPECT_FALSE(has_control(one_cell({}, Format::table, literal).text));
}

TEST(TerminalTable, WrapsTheWidestColumnAndUsesTheLongestPrefix) {
  const Head head{.variables = {"it", "note"}, .prefixes = {{"a", "urn:"}, {"b", "urn:b:"}}};
  EXPECT_EQ(written_for({.terminal_width = 30}, Format::table, head,
                        {{TermView::iri("urn:b:Zürich_(city)"), TermView::literal("lies on a lake of that name")}})
                .text,
            "it              note\n"
            "--------------  --------------\n"
            "b:Zürich_(city  \"lies on a \n"
            ")               lake of that \n"
            "                name\"\n");
}

TEST(TerminalTable, ListsTheValuesOfEachRowWhereColumnsWouldBeTooNarrow) {
  const TermView date = TermView::literal("2020-02-02", "http://www.w3.org/2001/XMLSchema#date");
  EXPECT_EQ(
      written_for({.terminal_width = 28}, Format::table, {.variables = {"a", "b", "cc"}}, {{date, date, date}}).text,
      "----------------------------\n"
      "a   \"2020-02-02\"^^xsd:date\n"
      "b   \"2020-02-02\"^^xsd:date\n"
      "cc  \"2020-02-02\"^^xsd:date\n");
}

TEST(TerminalTable, NeverExceedsTheWidthAndLosesNoCharacter) {
  for (unsigned seed = 0; seed < 300; ++seed) {
    std::mt19937 random(seed);
    const std::size_t width = 40 + random() % 80;
    const Head head{.variables = std::vector<std::string>(1 + random() % 8, "name")};
    const auto writer = make_writer(Format::table, head, {.terminal_width = width}).value();
    std::string out;
    std::ptrdiff_t marks = 0;
    for (int row = 0; row < 4; ++row) {
      std::vector<std::string> texts(head.variables.size());
      std::vector<TermView> terms;
      for (std::string& text : texts) {
        for (auto i = random() % (row == 0 ? 6 : 60); i > 0; --i) text += std::array{"x", "日", " ", "/"}[random() % 4];
        marks += std::ranges::count(text, 'x');
        terms.push_back(TermView::literal(text));
      }
      writer->row(out, terms, row == 3);
      if (random() % 2 == 0) writer->pause(out);
    }
    writer->end(out, "");
    ASSERT_EQ(std::ranges::count(out, 'x'), marks) << "seed " << seed;
    std::istringstream lines(out);
    for (std::string line; std::getline(lines, line);) ASSERT_LE(display_width(line), width) << "seed " << seed;
  }
}

}  // namespace
}  // namespace wend::sparql
