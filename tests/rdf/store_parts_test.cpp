#include <gtest/gtest.h>

#include <map>
#include <random>
#include <string>

#include "base/encoding.hpp"
#include "rdf/dictionary.hpp"
#include "rdf/hash_index.hpp"
#include "rdf/iri.hpp"
#include "rdf/triple_filter.hpp"

namespace wend::rdf {
namespace {

TEST(HashIndex, FindsEachItemAmongThoseWithTheSameHash) {
  // A hundred hashes for all items, the highest possible among them, so that probing wraps round the table's end.
  const auto hash_of = [](Position item) { return ~std::uint64_t{0} - item % 100 * 0x028F5C28F5C28F5CU; };
  HashIndex index;
  for (Position item = 0; item < 2000; ++item) {
    ASSERT_EQ(index.find(hash_of(item), [item](Position at) { return at == item; }), nowhere);
    index.add(hash_of(item), item);
  }
  for (Position item = 0; item < 2000; ++item) {
    ASSERT_EQ(index.find(hash_of(item), [item](Position at) { return at == item; }), item);
    ASSERT_EQ(index.candidate(hash_of(item)) % 100, item % 100);
  }
}

TEST(Dictionary, GivesOneIdToEachTermThoughTermsShareTheirText) {
  std::mt19937 random(1);
  Dictionary dictionary;
  std::map<Term, TermId> expected;
  for (int i = 0; i < 20'000; ++i) {
    const std::string text = std::string(random() % 3 * 100, 'x') + std::to_string(random() % 300);
    const std::array terms{Term::iri(text), Term::blank(text), Term::literal(text), Term::literal(text, "en"),
                           Term::tagged(text, "en")};
    const Term& term = terms.at(random() % terms.size());
    ASSERT_EQ(dictionary.find(term.view()) != no_term, expected.contains(term));
    const TermId id = dictionary.intern(term.view());
    ASSERT_EQ(expected.try_emplace(term, id).first->second, id);
  }
  EXPECT_EQ(dictionary.size(), expected.size() + 1);
  for (const auto& [term, id] : expected) ASSERT_EQ(dictionary[id], term.view());
}

TEST(TripleFilter, TellsANamespaceFromAWholePredicate) {
  PackedTerms patterns;
  add_pattern(patterns, TermView::iri("http://a/p"));
  add_pattern(patterns, any_iri_in("http://b/"), TermView::literal("1"));
  const TripleFilter filter(patterns);
  const auto accepts = [&](const char* predicate, const char* object) {
    return filter.accepts(TermView::iri("http://s"), TermView::iri(predicate), TermView::literal(object));
  };
  EXPECT_TRUE(accepts("http://a/p", "2"));
  EXPECT_FALSE(accepts("http://a/pp", "2"));
  EXPECT_FALSE(accepts("http://c/p", "2"));
  EXPECT_TRUE(accepts("http://b/any", "1"));
  EXPECT_FALSE(accepts("http://b/any", "2"));
  EXPECT_FALSE(accepts("http://b", "1"));
}

TEST(BlockwiseScans, StopAtABadByteWhereverItStands) {
  for (std::size_t size = 0; size < 80; ++size) {
    ASSERT_EQ(length_before_banned(std::string(size, '\xC3')), size);
    for (std::size_t at = 0; at < size; ++at) {
      ASSERT_EQ(length_before_banned(std::string(at, 'a') + std::string(size - at, '|')), at);
      ASSERT_EQ(valid_utf8_length(std::string(size, 'a').replace(at, 1, "é\xFF")), at + 2);
    }
  }
}

TEST(BlockwiseScans, BanTheSameCharactersAsTheGrammar) {
  for (int byte = 0; byte < 256; ++byte) {
    const auto c = static_cast<char>(byte);
    ASSERT_EQ(length_before_banned(std::string(32, c)), is_banned_in_iri(c) ? 0U : 32U) << byte;
  }
}

TEST(Iri, OriginEndsWithTheAuthority) {
  EXPECT_EQ(origin_of("https://a.example:8/b//c"), "https://a.example:8");
  EXPECT_EQ(origin_of("http://a.example#me"), "http://a.example");
  EXPECT_EQ(origin_of("urn:x:http://a.example/"), "");
}

}  // namespace
}  // namespace wend::rdf
