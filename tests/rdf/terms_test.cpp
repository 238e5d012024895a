#include <random>

#include "rdf/graph.hpp"
#include "rdf/iri.hpp"
#include "rdf/prefixes.hpp"
#include "rdf/triple_filter.hpp"
#include "rdf/vocabulary.hpp"
#include "tests/rdf/reading.hpp"

namespace wend::testing {
namespace {

using rdf::Term;
using rdf::TermView;

/// No two are equal, though many have the same text.
TEST(Iri, ResolutionFollowsTheExamplesOfRfc3986) {
  const std::vector<std::pair<std::string, std::string>> examples{{"g:h", "g:h"},
                                                                  {"g", "http://a/b/c/g"},
                                                                  {"//g", "http://g"},
                                                                  {"?y", "http://a/b/c/d;p?y"},
                                                                  {"#s", "http://a/b/c/d;p?q#s"},
                                                                  {"", "http://a/b/c/d;p?q"},
                                                                  {".", "http://a/b/c/"},
                                                                  {"../..", "http://a/"},
                                                                  {"../../../g", "http://a/g"},
                                                                  {"/./g", "http://a/g"},
                                                                  {"/../g", "http://a/g"},
                                                                  {"..g", "http://a/b/c/..g"},
                                                                  {"./../g", "http://a/b/g"},
                                                                  {"./g/.", "http://a/b/c/g/"},
                                                                  {"g/./h", "http://a/b/c/g/h"},
                                                                  {"g;x=1/../y", "http://a/b/c/y"},
                                                                  {"g?y/../x", "http://a/b/c/g?y/../x"},
                                                                  {"g#s/./x", "http://a/b/c/g#s/./x"}};
  for (const auto& [reference, iri] : examples) EXPECT_EQ(rdf::resolve("http://a/b/c/d;p?q", reference), iri);
  EXPECT_EQ(rdf::resolve("http://a", "g"), "http://a/g");
}

TEST(Iri, AFileUrlEncodesWhatWouldEndItsPath) {
  EXPECT_EQ(rdf::file_url("/a b/50%#é?.ttl"), "file:///a%20b/50%25%23é%3F.ttl");
}

TEST(Prefixes, WellKnownNamesExpandAndAbbreviate) {
  EXPECT_EQ(rdf::expand_well_known("ldp:contains"), "http://www.w3.org/ns/ldp#contains");
  EXPECT_EQ(rdf::expand_well_known("nosuch:x"), std::nullopt);
  EXPECT_EQ(rdf::abbreviate("http://a.example/title", "a", "http://a.example/"), "a:title");
  EXPECT_EQ(rdf::abbreviate("http://a.example/b/c", "a", "http://a.example/"), std::nullopt);
}

TEST(Terms, EachHasOneSpelling) {
  EXPECT_EQ(Term::literal("x", rdf::vocabulary::xsd_string), Term::literal("x"));
  EXPECT_EQ(Term::tagged("x", "EN-gb"), Term::tagged("x", "en-GB"));
}

TEST(PackedTerms, ComeBackAsTheyWentIn) {
  std::vector<Term> terms = awkward_terms();
  terms.emplace_back();
  rdf::PackedTerms packed;
  for (const Term& term : terms) packed.push_back(term.view());
  std::vector<Term> unpacked;
  for (rdf::PackedTerms::Reader reader(packed); !reader.done();) unpacked.push_back(Term::of(reader.next()));
  EXPECT_EQ(unpacked, terms);
}

TEST(PackedTerms, CutBytesAreNotReadPastTheirEnd) {
  std::string bytes;
  rdf::pack(bytes, TermView::literal("text", "a:type"));
  for (std::size_t size = 1; size < bytes.size(); ++size) {
    std::string_view cut = std::string_view(bytes).substr(0, size);
    const TermView term = rdf::unpack(cut);
    EXPECT_LT(term.value.size() + term.datatype.size(), size);
    EXPECT_EQ(cut, "");
  }
}

TEST(Dictionary, GivesEachTermOneIdAndKeepsItsTextInPlace) {
  rdf::Dictionary dictionary;
  std::vector<std::pair<rdf::TermId, TermView>> kept;
  for (const Term& term : awkward_terms()) {
    EXPECT_EQ(dictionary.find(term.view()), rdf::no_term);
    const rdf::TermId id = dictionary.intern(term.view());
    kept.emplace_back(id, dictionary[id]);
    EXPECT_EQ(dictionary[id], term.view());
  }
  for (int i = 0; i < 20'000; ++i) dictionary.intern(TermView::iri("a:" + std::to_string(i)));
  for (const auto& [id, view] : kept) {
    EXPECT_EQ(dictionary.intern(view), id);
    EXPECT_EQ(dictionary[id].value.data(), view.value.data());
  }
  EXPECT_EQ(dictionary.intern({}), rdf::no_term);
}

TEST(Dictionary, ANewBlankNodeDiffersFromAllBeforeIt) {
  rdf::Dictionary dictionary;
  const rdf::TermId first = dictionary.new_blank();
  const rdf::TermId second = dictionary.new_blank();
  EXPECT_TRUE(dictionary[first].is_blank());
  EXPECT_NE(dictionary[first], dictionary[second]);
}

TEST(Graph, FindsWhatAScanFindsWhileItGrows) {
  for (unsigned seed = 0; seed < 10; ++seed) {
    std::mt19937 random(seed);
    const auto draw = [&random](rdf::Mask mask) {
      rdf::Quad quad;
      for (rdf::TermId& id : quad) id = 1 + random() % 4;
      return rdf::masked(quad, mask);
    };
    const rdf::Mask places = seed % 2 == 0 ? rdf::triple_mask : rdf::quad_mask;
    rdf::Graph graph(places);
    std::vector<rdf::Quad> all;
    for (int step = 0; step < 200; ++step) {
      const rdf::Quad quad = draw(places);
      const bool is_new = std::ranges::find(all, quad) == all.end();
      ASSERT_EQ(graph.insert(quad), is_new) << "seed " << seed;
      if (is_new) all.push_back(quad);

      const rdf::Quad key = draw(static_cast<rdf::Mask>(random() & places));
      std::vector<rdf::Quad> scanned = all;
      std::erase_if(scanned, [&key](const rdf::Quad& other) { return rdf::masked(other, rdf::mask_of(key)) != key; });
      std::vector<rdf::Quad> found;
      graph.for_each(key, [&found](const rdf::Quad& match) { found.push_back(match); });
      ASSERT_EQ(found, scanned) << "seed " << seed;
    }
  }
}

TEST(TripleFilter, AcceptsWhatFitsSomePattern) {
  const TermView a = TermView::iri("a:a");
  const TermView b = TermView::iri("a:b");
  rdf::PackedTerms patterns;
  for (const TermView term : {TermView{}, a, TermView{}, a, b, a}) patterns.push_back(term);
  const rdf::TripleFilter filter(patterns);
  EXPECT_TRUE(filter.accepts(b, a, b));
  EXPECT_TRUE(filter.accepts(a, b, a));
  EXPECT_FALSE(filter.accepts(a, b, b));
  EXPECT_FALSE(filter.accepts(a, b, TermView::literal("a:a")));
}

}  // namespace
}  // namespace wend::testing
