#include <fmt/core.h>

#include <random>

#include "rdf/readers/limits.hpp"
#include "tests/rdf/reading.hpp"

namespace wend::testing {
namespace {

using ::testing::HasSubstr;

Outcome fetched_turtle(const std::string& text) { return read_fetched(turtle_prefixes + "\n" + text, "text/turtle"); }
Outcome local_turtle(const std::string& text) { return read_local(turtle_prefixes + "\n" + text, "a.ttl"); }

TEST(Turtle, AnEmptyDocumentIsAnEmptyGraph) {
  for (const char* text : {"", "\n", "# nothing"}) {
    EXPECT_TRUE(gives(read_local(text, "a.ttl"), ""));
    EXPECT_TRUE(gives(read_fetched(text, "text/turtle"), ""));
  }
}

TEST(Turtle, RelativeIrisLoseTheirInnerDotSegments) {
  EXPECT_TRUE(
      gives(local_turtle("@base <x/y/z> . <g/../h> :p <./g/.> ."), "<http://a.example/x/y/h> :p :x\\/y\\/g\\/ ."));
}

TEST(Turtle, LabelsThatDifferInCaseAreTwoNodesAndNeitherIsAGeneratedOne) {
  const Outcome outcome = local_turtle("_:b1 :p 1 . _:B1 :p 1 . [] :p 1 . _:BB1 :p 1 .");
  EXPECT_EQ(outcome.triples.size(), 4U);
  EXPECT_EQ(outcome.faults(), "");
}

TEST(Turtle, ALabelOrARelativeIriThatSpellsAKeywordIsATerm) {
  for (const std::string word : {"graph", "GRAPH", "prefix", "Prefix", "base", "BASE", "version", "a", "true"}) {
    const std::string text = fmt::format("{0}_:{1} :p 1 . <{1}> :p _:{1} .", turtle_prefixes, word);
    const std::string expected = "_:x :p 1 . :" + word + " :p _:x .";
    EXPECT_TRUE(gives(read_local(text, "a.ttl"), expected)) << word;
    EXPECT_TRUE(gives(read_local(text, "a.trig"), expected)) << word;
    EXPECT_TRUE(gives(read_fetched(text, "text/turtle"), expected)) << word;
    EXPECT_TRUE(gives(read_local(fmt::format("{}_:{} {{ :s :p 1 }}", turtle_prefixes, word), "a.trig"), ":s :p 1 ."))
        << word;
  }
}

TEST(Turtle, AnUndefinedPrefixIsAnErrorWithItsPlace) {
  EXPECT_TRUE(gives(local_turtle(":s :p 1 .\n:s no:p 2 .\n:s :p 3 ."), ":s :p 1 .",
                    "line 3, column 4: undefined prefix \"no:\""));
}

TEST(Turtle, LexicalFormsAreKeptAndLanguageTagsLowered) {
  const Outcome outcome = local_turtle(":s :p 01.50, 'x'@EN-gb, 'y'^^xsd:string .");
  EXPECT_THAT(to_text(outcome.triples), ::testing::AllOf(HasSubstr("\"01.50\"^^"), HasSubstr("\"x\"@en-gb"),
                                                         ::testing::Not(HasSubstr("#string"))));
}

TEST(TurtleRecovery, ABadLineOfNTriplesCostsThatLine) {
  for (const std::string bad : {"<a:s> <a:p> <a b> .", "<a:s> <a:p> \"open .", "<a:s> <a:p> .", "<a:s> <a:p> <a:o .",
                                "<a:s> <a:p> \"\\q\" .", "garbage"}) {
    EXPECT_TRUE(gives(read_fetched("<a:s> <a:p> \"1\" .\n" + bad + "\n<a:s> <a:p> \"2\" .\n", "application/n-triples"),
                      "<a:s> <a:p> '1', '2' .", "line "))
        << bad;
  }
}

TEST(TurtleRecovery, ABadObjectCostsOnlyItsTriple) {
  EXPECT_TRUE(gives(fetched_turtle(":s :p 1, <a b>, 2 ;\n  :q no:x ;\n  :r [ :p 3 ] ."), ":s :p 1, 2 ; :r [ :p 3 ] .",
                    "line 2"));
}

TEST(TurtleRecovery, AMissingDotDoesNotGiveTheNextStatementToTheWrongSubject) {
  EXPECT_TRUE(
      gives(fetched_turtle(":a :p 1 ;\n  :q 2\n:b :p 3 ;\n  :q 4 .\n"), ":a :p 1 . :b :p 3 ; :q 4 .", "line 4"));
}

TEST(TurtleRecovery, BlankNodesBeforeAndAfterAnErrorStayApart) {
  EXPECT_TRUE(gives(fetched_turtle("[] :p _:a .\n:bad .\n[] :q _:a ."), "[] :p _:a . [] :q _:a .", "line 3"));
}

TEST(TurtleRecovery, ADocumentCutAnywhereGivesOnlyTriplesOfTheWhole) {
  const std::string whole =
      "<http://a.example/s> :p 123, 'abc'@en-gb, \"\"\"x\ny\"\"\"^^:t ;\n  :q :object .\n:t :p 1.5 .";
  const std::vector<Tuple> all = fetched_turtle(whole).triples;
  ASSERT_EQ(all.size(), 5U);
  for (std::size_t size = 0; size < whole.find("1.5"); ++size) {
    EXPECT_TRUE(std::ranges::includes(all, fetched_turtle(whole.substr(0, size)).triples)) << whole.substr(0, size);
  }
}

TEST(TurtleRecovery, DamageToOneLineNeverCostsAnother) {
  for (unsigned seed = 0; seed < 300; ++seed) {
    std::mt19937 random(seed);
    std::string line = R"(<http://a.example/s> <http://a.example/p> "some text"@en .)";
    const std::string_view noise = "<>\"'\\ @^_:#.;,x";
    line[random() % (line.size() - 2)] = noise[random() % noise.size()];
    const std::string good = "<a:s> <a:p> \"1\" .\n<a:t> <a:p> \"2\" .\n";
    const std::string text = std::string(good).insert(good.find("<a:t>"), line + "\n");
    EXPECT_TRUE(
        std::ranges::includes(read_fetched(text, "application/n-triples").triples, read_local(good, "a.nt").triples))
        << "seed " << seed << ": " << line;
  }
}

TEST(TurtleRecovery, DbpediasPrefixedNamesAreReadAsMeant) {
  for (const auto read : {fetched_turtle, local_turtle}) {
    const Outcome outcome = read(":s :p :Canada–Germany_relations , :Apple_Inc. ;\n :q 1 .");
    EXPECT_TRUE(gives(outcome, ":s :p </Canada–Germany_relations>, </Apple_Inc.> ; :q 1 ."));
    EXPECT_EQ(outcome.repairs.size(), 1U);
  }
  EXPECT_TRUE(gives(fetched_turtle(":s :p :St._Mary's_(Paris,_Texas) ."), ":s :p </St._Mary's_(Paris,_Texas)> ."));
}

TEST(TurtleRecovery, APrefixHoldsThoughItsDirectiveEndsBadly) {
  EXPECT_TRUE(gives(fetched_turtle("@prefix x: <a:> ;.\nx:s x:p 1 ."), "<a:s> <a:p> 1 .", "expected '.'"));
}

TEST(TurtleRecovery, MixedUpFormsOfADirectiveAreMendedOnTheWeb) {
  for (const std::string directive : {"@PREFIX x: <a:> .", "PREFIX x: <a:> ."}) {
    const Outcome outcome = read_fetched(directive + " x:s x:p 1 .", "text/plain");
    EXPECT_TRUE(gives(outcome, "<a:s> <a:p> 1 ."));
    EXPECT_EQ(outcome.repairs.size(), 1U);
  }
}

TEST(TurtleRecovery, UnlabelledTextWithPrefixesIsTurtleEvenIfEveryStatementIsBad) {
  EXPECT_TRUE(gives(read_fetched(turtle_prefixes + ":s no:p 1 .", "text/plain"), "", "undefined prefix"));
}

TEST(TurtleRecovery, AnEscapedSurrogatePairIsOneCharacterOnTheWeb) {
  EXPECT_TRUE(gives(fetched_turtle(R"(:s :p "\uD83D\uDE00" .)"), ":s :p '\U0001F600' ."));
}

TEST(TurtleRecovery, OnlyTheFirstErrorsAreListed) {
  const Outcome outcome = fetched_turtle(repeated(":bad .\n", 20) + ":s :p 1 .");
  EXPECT_EQ(outcome.errors.size(), rdf::limits::listed_errors);
  EXPECT_EQ(outcome.triples.size(), 1U);
}

TEST(TriG, AllGraphsAreMerged) {
  EXPECT_TRUE(gives(read_local(turtle_prefixes + ":g { :s :p 1 } { :s :p 2 } GRAPH _:h { :s :p 1, 3 . }", "a.trig"),
                    ":s :p 1, 2, 3 ."));
}

TEST(TurtleLimits, BracketsNestUpToTheLimit) {
  const auto nested = [](std::size_t depth) {
    return fetched_turtle(":s :p " + repeated("[ :p ", depth) + "1" + repeated("]", depth) + " .\n:t :p 2 .");
  };
  EXPECT_EQ(nested(rdf::limits::nesting).triples.size(), rdf::limits::nesting + 2);
  EXPECT_TRUE(gives(nested(rdf::limits::nesting + 1), ":t :p 2 .", "deeper than the limit of 512"));
  EXPECT_TRUE(gives(nested(100'000), ":t :p 2 .", "deeper than the limit of 512"));
}

TEST(TurtleLimits, AStatementHasTokensUpToTheLimit) {
  const auto with_tokens = [](std::size_t count) {
    return local_turtle(":s :p 1" + std::string(count - 4, ';') + ".");
  };
  EXPECT_TRUE(gives(with_tokens(rdf::limits::tokens_in_statement), ":s :p 1 ."));
  EXPECT_TRUE(gives(with_tokens(rdf::limits::tokens_in_statement + 1), "", "longer than the limit of 8000000 tokens"));
}

TEST(TurtleLimits, PrefixesExpandADocumentUpToTheLimit) {
  constexpr std::size_t size = std::size_t{1} << 20U;
  const auto errors_with = [](std::size_t uses) {
    const std::string text = "@prefix p: <a:" + std::string(size, 'x') + "> .\n" + repeated("p: <a:p> 1 .\n", uses);
    return rdf::read({.bytes = text, .media_type = "text/turtle"}, [](auto...) {}).errors;
  };
  const std::size_t most = rdf::limits::expansion_allowance / size + rdf::limits::expansion_factor;
  EXPECT_THAT(errors_with(most - 2), ::testing::IsEmpty());
  EXPECT_THAT(errors_with(most + 2),
              ::testing::ElementsAre(::testing::Field(&Error::message, HasSubstr("expands past"))));
}

}  // namespace
}  // namespace wend::testing
