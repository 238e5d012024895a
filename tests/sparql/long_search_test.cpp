// A search for a regular expression gives way to other work, however long it is.
#include <gtest/gtest.h>
#include <re2/re2.h>

#include <chrono>
#include <random>
#include <string>
#include <vector>

#include "base/task.hpp"
#include "sparql/functions/matcher.hpp"
#include "sparql/functions/pausing_matcher.hpp"
#include "sparql/functions/regex_syntax.hpp"

namespace wend::sparql::functions {
namespace {

std::string random_pieces(std::mt19937& random, const std::vector<std::string>& pieces, unsigned most) {
  std::string text;
  for (auto count = random() % (most + 1); count > 0; --count) text += pieces[random() % pieces.size()];
  return text;
}

TEST(PausingMatcher, FindsTheMatchesAndTheGroupsThatRe2Finds) {
  const std::vector<std::string> tokens{
      "a",   "a",     "b",     "É",    "(",     "(",      ")",    ")",       "(?:", "|",        "*",      "+",   "?",
      "*?",  "{2}",   "{1,2}", "{2,}", "{,2}",  "{01}",   ".",    "^",       "$",   "\\b",      "\\.",    "\\n", "[^a]",
      "\\W", "[a-c]", "(?i)",  "(?U)", "(?-m)", "(a|ab)", "(b*)", "[a-[a]]", "{0}", "(?P<n>b)", "(?i:A)", "]"};
  std::mt19937 random(1);
  unsigned matches = 0;
  for (int i = 0; i < 6000 && !HasFailure(); ++i) {
    const std::string pattern = random_pieces(random, tokens, 7);
    const std::string flags = random_pieces(random, {"i", "m", "s"}, 2);
    const auto matcher = compile_regex(pattern, flags);
    if (!matcher) continue;
    const std::string translated = translate_regex(pattern, flags)->text;
    if (!RE2(translated, RE2::Quiet).ok()) continue;
    PausingMatcher pausing(automaton_of(translated));
    for (int j = 0; j < 8; ++j) {
      const std::string text = "a" + random_pieces(random, {"a", "a", "b", "b", "A", "é", "É", "\n", " ", "."}, 7);
      SCOPED_TRACE(::testing::Message() << "/" << pattern << "/" << flags << " in " << text);
      std::vector<std::string_view> expected((*matcher)->groups() + 1);
      std::vector<std::string_view> actual = expected;
      const bool is_found = (*matcher)->find(text, j % 2, expected);
      ASSERT_EQ(pausing.find(text, j % 2, {}), is_found);
      ASSERT_EQ(pausing.find(text, j % 2, actual), is_found);
      if (!is_found) continue;
      ++matches;
      EXPECT_EQ(actual, expected);
      EXPECT_EQ(actual[0].data() - text.data(), expected[0].data() - text.data());
    }
  }
  EXPECT_GT(matches, 3000U);
}

TEST(LongSearch, PausesAndCanBeAbandoned) {
  const std::string text(1 << 20, 'a');
  const memory::Account account(1 << 30);
  for (const char* pattern : {"[ab]*a[ab]{900}c", "(?=[a-z]*)c|(?=[a-z]*)d"}) {
    const auto matcher = compile_regex(pattern, "").value();
    std::chrono::steady_clock::time_point now;
    Task task([&] { return now += Task::slice; });
    task.assign([&] { matcher->find(text, 0, {}); });
    for (int slices = 0; slices < 100; ++slices) ASSERT_FALSE(task.resume(account)) << pattern;
    task.abandon();
    EXPECT_FALSE(matcher->find("b", 0, {}));
  }
}

}  // namespace
}  // namespace wend::sparql::functions
