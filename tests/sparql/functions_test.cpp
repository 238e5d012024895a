#include <gmock/gmock.h>

#include <chrono>

#include "sparql/aggregates.hpp"
#include "sparql/evaluator.hpp"
#include "sparql/limits.hpp"
#include "sparql/parser.hpp"
#include "sparql/sort_key.hpp"
#include "sparql/term_text.hpp"

namespace wend::sparql {
namespace {

using namespace std::chrono_literals;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::MatchesRegex;

/// Binds ?x, which is the first variable of each expression here, and no other.
class OneBinding final : public Solution {
 public:
  explicit OneBinding(rdf::Term x = {}) : x_(std::move(x)) {}
  [[nodiscard]] rdf::TermView value_of(Variable variable) const override {
    return variable == Variable{} ? x_.view() : rdf::TermView{};
  }
  bool exists(const Pattern& /*pattern*/) override { return false; }
  [[nodiscard]] std::uint64_t identity() const override { return 0; }

 private:
  rdf::Term x_;
};

Query selecting(const std::string& expression) {
  const std::string text = "PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> SELECT (" + expression + " AS ?value) {}";
  Result<Query> query = parse_query(text, "http://example.org/a/b");
  if (!query) throw std::invalid_argument(show_error(query.error(), text));
  return std::move(*query);
}

rdf::Term evaluated(const std::string& expression, rdf::Term x = {}) {
  const Query query = selecting(expression);
  OneBinding solution(std::move(x));
  const std::chrono::system_clock::time_point now(1'709'251'199'250ms);
  return Evaluator(query.base, now, 1).value(query.select().assignments.front().expression, solution);
}

std::string shown(const rdf::Term& term) {
  static const Query prologue = selecting("0");
  std::string text = term.view().bound() ? "" : "error";
  append_term(text, term.view(), prologue.prefixes);
  std::ranges::replace(text, '"', '\'');
  return text;
}

void expect_values(std::initializer_list<std::pair<std::string, const char*>> cases) {
  for (const auto& [expression, value] : cases) EXPECT_EQ(shown(evaluated(expression)), value) << expression;
}

TEST(Numbers, AreExactUnlessTheyAreFloating) {
  expect_values({{"0.1 + 0.2", "0.3"},
                 {"0.1e0 + 0.2e0", "3.0000000000000004E-1"},
                 {"9223372036854775807 + 1", "9223372036854775808"},
                 {"123456789012345678901234567890 * 0.001", "123456789012345678901234567.89"},
                 {"1 / 1073741824", "0.000000000931322574615478515625"},
                 {"-2 / 3", "-0.666666666666666666"},
                 {"1 / 3000", "0.000333333333333333333"},
                 {"4 / 2", "'2'^^xsd:decimal"},
                 {"1 / 0", "error"},
                 {"-1 / 0e0", "'-INF'^^xsd:double"},
                 {"0e0 / 0", "'NaN'^^xsd:double"},
                 {"'1'^^xsd:byte + '+02'^^xsd:short", "3"},
                 {"'0.1'^^xsd:float * 3", "'3.0E-1'^^xsd:float"},
                 {"2 -1", "1"},
                 {"1 + '1'", "error"}});
}

TEST(Numbers, MustFitTheirDatatype) {
  expect_values({{"isNUMERIC('127'^^xsd:byte)", "true"},
                 {"isNUMERIC('128'^^xsd:byte)", "false"},
                 {"isNUMERIC('0'^^xsd:positiveInteger)", "false"},
                 {"isNUMERIC('1.0'^^xsd:integer)", "false"},
                 {"isNUMERIC('.'^^xsd:decimal)", "false"},
                 {"isNUMERIC('1e'^^xsd:double)", "false"},
                 {"isNUMERIC('0x10'^^xsd:double)", "false"},
                 {"isNUMERIC('inf'^^xsd:double)", "false"},
                 {"+'1e999'^^xsd:double", "'INF'^^xsd:double"}});
}

TEST(Numbers, RoundAHalfTowardPositiveInfinity) {
  expect_values({{"ROUND(2.5) = 3 && ROUND(-2.5) = -2", "true"},
                 {"ROUND(0.49999999999999994e0)", "0.0E0"},
                 {"ROUND(-0.2e0)", "-0.0E0"},
                 {"STR(CEIL(-1.5))", "'-1'"},
                 {"FLOOR(-1.5e0)", "-2.0E0"},
                 {"ABS(-1.50)", "1.5"}});
}

TEST(Comparisons, GoByValueAndFailOnWhatTheyCannotKnow) {
  expect_values({{"1 = 1.0 && 1.0 = 1e0 && 0.1 = '0.1'^^xsd:float", "true"},
                 {"sameTerm(1, 01)", "false"},
                 {"9007199254740993 > 9007199254740992", "true"},
                 {"'NaN'^^xsd:double = 'NaN'^^xsd:double", "false"},
                 {"'NaN'^^xsd:double >= 1", "false"},
                 {"'1'^^xsd:boolean = true && false < true", "true"},
                 {"'z' < 'é'", "true"},
                 {"'a'@en = 'a'@EN", "true"},
                 {"LANG('a'@pt-BR) = 'pt-BR' && LANG('a'@pt-br) IN ('en', 'PT-BR')", "true"},
                 {"'pt-BR' != LANG('a'@pt-BR) || LANG('a'@pt) = 'pt-BR' || STR('a') = 'A'", "false"},
                 {"'a'@en < 'b'@de", "error"},
                 {"1 != '1'", "true"},
                 {"'a'^^<t> = 'a'^^<t>", "true"},
                 {"'a'^^<t> != 'b'^^<t>", "error"},
                 {"<a> < <b>", "error"}});
}

TEST(Logic, LetsADecisiveValueOutweighAnError) {
  expect_values({{"?u || true", "true"},
                 {"?u || false", "error"},
                 {"?u && false", "false"},
                 {"!<iri>", "error"},
                 {"!'x'^^xsd:integer && !'' && !0.0", "true"},
                 {"2 IN (1/0, 2)", "true"},
                 {"2 NOT IN (1/0, 3)", "error"},
                 {"?u IN ()", "false"},
                 {"IF(1, 'yes', 1/0)", "'yes'"},
                 {"COALESCE(?u, 1/0, 3)", "3"}});
}

TEST(Logic, FindsInALongListWhatItFindsInAShortOne) {
  const std::string iris = "<a>, <b>, <c>, <d>, <e>, <f>, <g>, <h>, <i>, <j>, <k>, <l>, <m>, <n>, <o>, <p>, ";
  expect_values({{"<k> IN (" + iris + "1)", "true"},
                 {"2.0e0 IN (" + iris + "1, 02)", "true"},
                 {"'2' IN (" + iris + "1, 2, '2'@en)", "false"},
                 {"16777217 IN (" + iris + "1, 16777216)", "false"},
                 {"3 IN (" + iris + "1, 1 + 2)", "true"},
                 {"3 IN (" + iris + "1, 1/0)", "error"},
                 {"'a'^^<t> IN (" + iris + "'x'@en)", "false"},
                 {"'a'^^<t> IN (" + iris + "1, 2)", "error"},
                 {"?u IN (" + iris + "1)", "error"}});
}

TEST(Strings, CountCodePointsAndKeepTheirLanguage) {
  expect_values({{"STRLEN('a😀é')", "3"},
                 {"SUBSTR('a😀éb'@fr, 2, 2)", "'😀é'@fr"},
                 {"SUBSTR('12345', 0, 3)", "'12'"},
                 {"SUBSTR('12345', 1.5, 2.6)", "'234'"},
                 {"SUBSTR('12345', 4, -2)", "''"},
                 {"SUBSTR('12345', -99999999999999999999)", "'12345'"},
                 {"UCASE('straße'@de)", "'STRASSE'@de"},
                 {"LCASE('ΟΔΟΣ')", "'οδος'"},
                 {"STRAFTER('abc'@en, '')", "'abc'@en"},
                 {"STRBEFORE('abc'@en, 'z')", "''"},
                 {"CONTAINS('abc', 'b'@en)", "error"},
                 {"CONCAT('a'@en, 'b'@en)", "'ab'@en"},
                 {"CONCAT('a'@en, 'b', 'c'@en)", "'abc'"},
                 {"CONCAT('a', 1)", "error"},
                 {"ENCODE_FOR_URI('é ~/')", "'%C3%A9%20~%2F'"},
                 {"LANGMATCHES('de-CH', 'DE') && !LANGMATCHES('del', 'de') && !LANGMATCHES('', '*')", "true"},
                 {"MD5('abc')", "'900150983cd24fb0d6963f7d28e17f72'"}});
}

TEST(Terms, AreMadeOnlyFromPartsThatCanBeWritten) {
  expect_values({{"IRI('../c')", "<http://example.org/c>"},
                 {"IRI('a> <b')", "error"},
                 {"STRLANG('a', 'EN-gb')", "'a'@en-gb"},
                 {"STRLANG('a', 'en . <x>')", "error"},
                 {"STRDT('a', xsd:string)", "'a'"},
                 {"STR(BNODE())", "error"},
                 {"BNODE('a') = BNODE('a') && BNODE('a') != BNODE('b') && BNODE() != BNODE()", "true"},
                 {"RAND() != RAND() && RAND() >= 0 && RAND() < 1", "true"}});
  EXPECT_THAT(evaluated("UUID()").value, MatchesRegex("urn:uuid:.{8}-.{4}-4.{3}-[89ab].{3}-.{12}"));
}

TEST(RegularExpressions, AreThoseOfXPath) {
  expect_values({{R"(REGEX('é٣', '^\\w\\d$'))", "true"},
                 {R"(REGEX('É', '[é]', 'i') && !REGEX('A', '[^a]', 'i'))", "true"},
                 {R"(REGEX('b', '[a-z-[aeiou]]') && !REGEX('e', '[a-z-[aeiou]]'))", "true"},
                 {R"(REGEX('ж', '\\p{IsCyrillic}') && REGEX('ж', '\\P{Lu}'))", "true"},
                 {R"(REGEX('-', '^[a-]$') && REGEX('-', '[\\w-.]'))", "true"},
                 {R"(REGEX('a\rb', 'a.b') || REGEX('a\n', 'a$'))", "false"},
                 {R"(REGEX('a b', 'a [ ] b', 'x'))", "true"},
                 {R"(REGEX('a cat', '\\bcat'))", "true"},
                 {R"(REGEX('éé', '^(.)\\1$') && !REGEX('ab', '(.)\\1'))", "true"},
                 {R"(REGEX('ab', 'a(?!c)') && !REGEX('a', 'a{1001}'))", "true"},
                 {"REGEX('a', '(')", "error"},
                 {"REGEX('a', 'a', 'g')", "error"},
                 {"REGEX(<a>, 'a')", "error"}});
}

TEST(RegularExpressions, ReplaceByGroups) {
  expect_values({{"REPLACE('abcd'@en, '(b)(x)?', '[$1$2$3$0]')", "'a[bb]cd'@en"},
                 {R"(REPLACE('ab', '(a)', '$10\\$'))", "'a0$b'"},
                 {"REPLACE('aaa', '^a', '')", "'aa'"},
                 {"REPLACE('a.b', '.', '$', 'q')", "'a$b'"},
                 {R"(REPLACE('ééaxx', '(.)\\1', '$1'))", "'éax'"},
                 {"REPLACE('a', 'x*', 'b')", "error"},
                 {"REPLACE('a', 'a', '$')", "error"}});
}

TEST(RegularExpressions, NeverTakeExponentialTime) {
  const rdf::Term text = rdf::Term::literal(std::string(100, 'a') + '!');
  EXPECT_EQ(shown(evaluated("REGEX(?x, '^(a+)+$')", text)), "false");
  EXPECT_EQ(shown(evaluated(R"(REGEX(?x, '^(a+)+\\1$'))", text)), "error");
  EXPECT_EQ(shown(evaluated(R"(REGEX(SUBSTR(?x, 90), '^(a+)+\\1$'))", text)), "false");
}

TEST(Dates, HaveTheirFieldsAsWritten) {
  expect_values({{"NOW()", "'2024-02-29T23:59:59.25Z'^^xsd:dateTime"},
                 {"YEAR('-13798000000-01-01T00:00:00Z'^^xsd:dateTime)", "-13798000000"},
                 {"YEAR('1999-12-31T24:00:00'^^xsd:dateTime)", "2000"},
                 {"YEAR('1815'^^xsd:gYear) + MONTH('1815-12-10'^^xsd:date)", "1827"},
                 {"DAY('1900-02-29'^^xsd:date)", "error"},
                 {"HOURS('2000-01-01'^^xsd:date)", "error"},
                 {"SECONDS('2000-01-01T00:00:01.000000000001Z'^^xsd:dateTime)", "1.000000000001"},
                 {"TIMEZONE('2000-01-01T00:00:00-05:30'^^xsd:dateTime)", "'-PT5H30M'^^xsd:dayTimeDuration"},
                 {"TZ('2000-01-01T00:00:00+14:01'^^xsd:dateTime)", "error"},
                 {"TZ('2000-01-01T00:00:00'^^xsd:dateTime)", "''"}});
}

TEST(Dates, CompareAndSubtractAsInstants) {
  expect_values(
      {{"'2000-01-01T01:00:00+01:00'^^xsd:dateTime = '2000-01-01T00:00:00'^^xsd:dateTime", "true"},
       {"'-0500-01-01'^^xsd:date < '-0044-03-15'^^xsd:date", "true"},
       {"'2000-01-01'^^xsd:date = '2000-01-01Z'^^xsd:date", "error"},
       {"'2400-03-01'^^xsd:date - '2000-02-29'^^xsd:date", "'P146098D'^^xsd:dayTimeDuration"},
       {"'2024-01-31'^^xsd:date + 'P1M'^^xsd:yearMonthDuration", "'2024-02-29'^^xsd:date"},
       {"'0000-01-01T00:00:00Z'^^xsd:dateTime - 'PT0.5S'^^xsd:duration", "'-0001-12-31T23:59:59.5Z'^^xsd:dateTime"},
       {"'PT36H'^^xsd:dayTimeDuration > 'P1D'^^xsd:dayTimeDuration", "true"},
       {"'P1M'^^xsd:duration < 'P30D'^^xsd:duration", "error"}});
}

TEST(Casts, FollowTheTableOfXPath) {
  expect_values({{"xsd:integer(' 012 ')", "12"},
                 {"xsd:integer('1.5')", "error"},
                 {"xsd:integer(-1.9e0)", "-1"},
                 {"xsd:integer('INF'^^xsd:double)", "error"},
                 {"xsd:decimal(1e-7)", "0.0000001"},
                 {"xsd:double(true)", "1.0E0"},
                 {"xsd:byte(127.5)", "'127'^^xsd:byte"},
                 {"xsd:byte(128)", "error"},
                 {"xsd:boolean('yes')", "error"},
                 {"xsd:string(1.50e2)", "'150'"},
                 {"xsd:string(1e7)", "'1.0E7'"},
                 {"xsd:string(<c>)", "'http://example.org/a/c'"},
                 {"xsd:date('2000-01-02T03:04:05+01:00'^^xsd:dateTime)", "'2000-01-02+01:00'^^xsd:date"},
                 {"xsd:dateTime('2000-01-02'^^xsd:date)", "'2000-01-02T00:00:00'^^xsd:dateTime"},
                 {"xsd:duration('P14MT90M')", "'P1Y2MT1H30M'^^xsd:duration"},
                 {"xsd:dateTime(1)", "error"},
                 {"<unknown>('1')", "error"}});
}

TEST(Values, PastTheirLimitsAreTypeErrors) {
  const auto has_value = [](const std::string& expression, const std::string& x) {
    return evaluated(expression, rdf::Term::literal(x)).view().bound();
  };
  const std::string nines(limits::digits, '9');
  EXPECT_TRUE(has_value("xsd:decimal(?x) - 1", nines + '.' + nines));
  EXPECT_FALSE(has_value("xsd:integer(?x) + 1", nines));
  EXPECT_FALSE(has_value("xsd:decimal(?x)", "0.9" + nines));
  EXPECT_TRUE(has_value("xsd:gYear(?x)", std::to_string(limits::year)));
  EXPECT_FALSE(has_value("xsd:gYear(?x)", std::to_string(limits::year + 1)));
  const std::string half(limits::string_bytes / 2, 'a');
  EXPECT_TRUE(has_value("CONCAT(?x, ?x)", half));
  EXPECT_FALSE(has_value("CONCAT(?x, ?x, 'a')", half));
  EXPECT_FALSE(has_value("REPLACE('bbb', 'b', ?x)", half));
  std::string nested = "STR(?x)";
  for (std::size_t held = 2 * half.size(); held <= limits::held_bytes; held += half.size()) {
    nested.insert(0, "sameTerm(STR(?x), ").append(")");
  }
  EXPECT_TRUE(has_value(nested, half));
  EXPECT_FALSE(has_value("sameTerm(STR(?x), " + nested + ")", half));
}

std::vector<rdf::Term> terms_of(const std::string& list) {
  std::vector<rdf::Term> terms;
  const Query query = selecting("COALESCE(" + list + ")");
  for (const Expression& one : query.select().assignments.front().expression.arguments) terms.push_back(one.term);
  return terms;
}

std::vector<std::uint32_t> ranks_of(const std::vector<rdf::Term>& terms) {
  std::vector<rdf::TermView> views;
  views.reserve(terms.size());
  for (const rdf::Term& term : terms) views.push_back(term.view());
  return rank_terms(views);
}

TEST(Order, IsTotalAndAgreesWithLessThan) {
  std::vector<rdf::Term> ascending = terms_of(
      "?unbound, <a>, <b>, 'NaN'^^xsd:double, '-INF'^^xsd:float, -1, 2.5, 1e1, 9007199254740992, 9007199254740993, 1" +
      std::string(400, '0') +
      ", 'INF'^^xsd:double, '2000-01-01T05:00:00+09:00'^^xsd:dateTime, '2000-01-01'^^xsd:date, false, true, '10', '9', "
      "'9'@en, 'B', 'a'");
  ascending.insert(ascending.begin() + 1, rdf::Term::blank("z"));
  const std::vector<std::uint32_t> ranks = ranks_of(ascending);
  for (std::uint32_t i = 0; i < ranks.size(); ++i) EXPECT_EQ(ranks[i], i) << shown(ascending[i]);
  EXPECT_THAT(ranks_of(terms_of("1, 1.0, 0.1e0, 1e0, 0.1")), ElementsAre(1, 1, 0, 1, 0));
}

std::string aggregated(const std::string& aggregate, const std::string& list) {
  const Query query = selecting(aggregate);
  const auto accumulator = make_accumulator(query.select().aggregates.front());
  for (const rdf::Term& term : terms_of(list)) accumulator->add(term.view());
  return shown(accumulator->result());
}

TEST(Aggregates, TreatErrorsAndEmptyGroupsEachInTheirWay) {
  EXPECT_EQ(aggregated("COUNT(?x)", "1, ?u, 'a'"), "2");
  EXPECT_EQ(aggregated("SUM(?x)", "0.1, 0.2, 1"), "1.3");
  EXPECT_EQ(aggregated("SUM(?x)", "1, 'a', 2"), "error");
  EXPECT_EQ(aggregated("AVG(?x)", "1, 2"), "1.5");
  EXPECT_EQ(aggregated("AVG(?x)", ""), "0");
  EXPECT_EQ(aggregated("MIN(?x)", "10, ?u, 9.5"), "9.5");
  EXPECT_EQ(aggregated("MAX(?x)", ""), "error");
  EXPECT_EQ(aggregated("MAX(?x)", "1.0, 1"), aggregated("MAX(?x)", "1, 1.0"));
  EXPECT_EQ(aggregated("SAMPLE(?x)", "?u, 7"), "7");
  EXPECT_EQ(aggregated("GROUP_CONCAT(?x; SEPARATOR='|')", "'', 'a'@en, 1"), "'|a|1'");
}

}  // namespace
}  // namespace wend::sparql
