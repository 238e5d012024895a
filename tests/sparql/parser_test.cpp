#include <gmock/gmock.h>

#include <functional>

#include "sparql/limits.hpp"
#include "sparql/parser.hpp"
#include "sparql/query_text.hpp"

namespace wend::sparql {
namespace {

using ::testing::HasSubstr;

std::string complaint_about(const std::string& text) {
  const Result<Query> query = parse_query(text, "");
  return query ? "" : show_error(query.error(), text);
}

/// On one line.
std::string rewritten(const std::string& text) {
  std::string line;
  for (const char c : to_text(parse_query(text, "").value())) {
    const bool is_space = c == ' ' || c == '\n';
    if (!is_space || !line.ends_with(' ')) line += is_space ? ' ' : c;
  }
  return line.substr(0, line.size() - 1);
}

TEST(Errors, ShowTheLineWithACaretUnderTheFault) {
  EXPECT_EQ(complaint_about("SELECT *\r\n{ ?日本\t?p }"),
            "line 2, column 10: expected a variable, an IRI, a literal or a blank node, but found '}'\n"
            "  { ?日本 ?p }\n"
            "             ^");
}

TEST(Errors, ShowOnlyThePartOfALongLineAroundTheFault) {
  const std::string complaint = complaint_about("ASK {" + std::string(5000, ' ') + "\x1B" + std::string(5000, ' '));
  EXPECT_THAT(complaint, HasSubstr("column 5006: unexpected '\\x1B'"));
  EXPECT_LT(complaint.size(), 300U);
}

TEST(Errors, SayWhatToDo) {
  const std::pair<const char*, const char*> cases[] = {
      {"ASK { ?s foaf:name ?o }", "PREFIX foaf: <http://xmlns.com/foaf/0.1/>"},
      {"@prefix a: <a> . ASK {}", "write PREFIX"},
      {"ASK { http://example.org/ ?p ?o }", "between '<' and '>'"},
      {"SELECT COUNT(*) {}", "(expression AS ?name)"},
      {"SELECT ?a (COUNT(*) AS ?n) { ?a ?b ?c }", "add it to GROUP BY"},
      {"ASK { ?a ?b ?c BIND(1 AS ?a) }", "BIND needs a new variable"},
      {"ASK { FILTER(COUNT(*) > 1) }", "only in SELECT, HAVING or ORDER BY"},
      {"ASK { FILTER(STRLEN('a', 'b')) }", "STRLEN takes 1 argument, not 2"},
      {"ASK { ?a ?b ?c SELECT * {} }", "braces of its own"},
      {"ASK { ?a ?b 'open }", "never closed"},
      {R"(ASK { FILTER REGEX(?a, '\d') })", R"(written as \\)"},
      {"ASK { VALUES (?a ?b) { (1) } }", "write UNDEF"},
      {"ASK { ?a ?b ?c", "the query ends here"},
      {"", "expected SELECT, ASK, CONSTRUCT or DESCRIBE"},
  };
  for (const auto& [text, advice] : cases) EXPECT_THAT(complaint_about(text), HasSubstr(advice));
}

TEST(Updates, AreRefusedAsSuch) {
  for (const char* text :
       {"PREFIX : <a> insert data { :a :b :c }", "DELETE WHERE { ?s ?p ?o }", "LOAD <a>", "DROP ALL"}) {
    EXPECT_THAT(complaint_about(text), HasSubstr("this is a SPARQL update"));
  }
}

TEST(Queries, MayHaveAByteOrderMarkAndKeywordsInAnyCase) {
  EXPECT_EQ(
      rewritten("\xEF\xBB\xBF# note\r\nsElEcT $x wHeRe { ?x a TRUE fIlTeR isiri(?\\u0078) } limit 1"),
      "SELECT ?x WHERE { ?x <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> true . FILTER(isIRI(?x)) } LIMIT 1");
}

TEST(QueryText, IsReadBackAsItStands) {
  for (const char* text : {
           "ASK WHERE { FILTER((?a || ?b) && !(?a < 1) && ?a - (?b - -1) * (2 + 3) NOT IN (1.0, 1e0, \"a\\\"\"@en)) }",
           "PREFIX : <urn:> ASK WHERE { ?a ^(:p/:q)|(:p|!(:q|^:r))*/^:p? <urn:a/b> . }",
           "ASK WHERE { ?a ?b ?c . OPTIONAL { { ?a ?b ?d . FILTER(?c) } FILTER(?d) } { ?d ?b ?e . MINUS { } } }",
           ("SELECT DISTINCT ?a (GROUP_CONCAT(DISTINCT ?c; SEPARATOR = \",\") AS ?d) FROM <urn:g> FROM NAMED <urn:h> "
            "WHERE { SERVICE SILENT ?s { ?a ?b ?c . } } GROUP BY ?a (STR(?b) AS ?k) HAVING (COUNT(*) > 1) "
            "ORDER BY DESC(?d) LIMIT 2 OFFSET 1 VALUES (?a) { (UNDEF) }"),
           "BASE <urn:b> CONSTRUCT { ?a <urn:p> 1 . } WHERE { BIND(IRI(\"x\") AS ?a) }",
           "DESCRIBE <urn:a> ?b WHERE { GRAPH ?g { } }",
       }) {
    EXPECT_EQ(rewritten(text), text);
  }
}

std::string times(std::size_t count, std::string_view part) {
  std::string text;
  for (std::size_t i = 0; i < count; ++i) text += part;
  return text;
}

void expect_limit(std::size_t limit, std::string_view unit, const std::function<std::string(std::size_t)>& query_with) {
  EXPECT_EQ(complaint_about(query_with(limit)), "") << unit;
  EXPECT_THAT(complaint_about(query_with(limit + 1)),
              HasSubstr("limit of " + std::to_string(limit) + " " + std::string(unit)));
}

TEST(Queries, AreTakenUpToEachLimitAndRefusedPastIt) {
  expect_limit(limits::query_bytes, "bytes", [](auto n) { return "ASK {}#" + std::string(n - 7, 'x'); });
  expect_limit(limits::tokens, "tokens", [](auto n) { return "ASK { VALUES ?x {" + times(n - 7, " 1") + "} }"; });
  expect_limit(limits::nesting, "levels", [](auto n) { return "ASK " + times(n, "{") + times(n, "}"); });
  expect_limit(limits::chain, "operators", [](auto n) { return "ASK {" + times(n, " OPTIONAL {}") + "}"; });
  expect_limit(limits::chain, "operators", [](auto n) { return "ASK { FILTER(1" + times(n, " + 1") + ") }"; });
  expect_limit(limits::patterns, "triple", [](auto n) { return "ASK {" + times(n, " ?s ?p ?o .") + "}"; });
  expect_limit(limits::groups, "groups", [](auto n) { return "ASK {" + times(n - 1, " {}") + "}"; });
  expect_limit(limits::conditions, "conditions",
               [](auto n) { return "ASK { FILTER(1 && 1) } ORDER BY" + times(n - 2, " ?x"); });
  expect_limit(limits::variables, "variables", [](auto n) {
    std::string text = "SELECT";
    while (n-- > 0) text += " ?v" + std::to_string(n);
    return text + " {}";
  });
}

TEST(Queries, CannotGrowWithoutBoundThroughAPrefix) {
  const std::size_t mebibytes = limits::iri_bytes >> 20U;
  const std::string start = "PREFIX : <a:" + std::string((1U << 20U) - 2, 'a') + "> ASK { VALUES ?x {";
  EXPECT_EQ(complaint_about(start + times(mebibytes - 1, " :") + "} }"), "");
  EXPECT_THAT(complaint_about(start + times(mebibytes, " :") + "} }"), HasSubstr("bytes of IRIs"));
}

TEST(Queries, CannotPassTheLimitOfAChainByBrackets) {
  const std::string half = times(limits::chain / 2 + 1, " + 1");
  EXPECT_THAT(complaint_about("ASK { FILTER((1" + half + ")" + half + ") }"), HasSubstr("in one chain"));
  EXPECT_EQ(complaint_about("ASK { FILTER(1" + half + ") FILTER(1" + half + ") }"), "");
}

}  // namespace
}  // namespace wend::sparql
