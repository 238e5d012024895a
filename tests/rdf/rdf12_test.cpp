#include <string>
#include <vector>

#include "rdf/iri.hpp"
#include "rdf/triple_term.hpp"
#include "tests/rdf/reading.hpp"

namespace wend::testing {
namespace {

Outcome web_turtle(const std::string& text) { return read_fetched(turtle_prefixes + "\n" + text, "text/turtle"); }

std::string in_rdfxml(const std::string& root_attributes, const std::string& properties) {
  return "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns='http://a.example/' "
         "xmlns:e='http://a.example/' xmlns:its='http://www.w3.org/2005/11/its' " +
         root_attributes + "><rdf:Description rdf:about='s'>" + properties + "</rdf:Description></rdf:RDF>";
}

TEST(TripleTerms, HoldTheirPartsAndOnlyThoseThatRdfAllows) {
  const rdf::TermView iri = rdf::TermView::iri("a:p");
  for (const rdf::Term& term : awkward_terms()) {
    const rdf::Term triple = rdf::triple_term(iri, iri, term.view());
    EXPECT_EQ(rdf::parts_of(triple.view())[2], term.view());
    EXPECT_EQ(rdf::holds_blank_node(triple.view()), term.view().is_blank());
    EXPECT_EQ(rdf::triple_term(term.view(), iri, iri).view().bound(), !term.view().is_literal());
    EXPECT_EQ(rdf::triple_term(iri, term.view(), iri).view().bound(), term.view().is_iri());
    const Outcome again = read_local("<a:s> <a:p> " + rdf::to_ntriples(triple.view()) + " .", "a.nt");
    EXPECT_TRUE(isomorphic(again.triples, {{rdf::Term::iri("a:s"), rdf::Term::iri("a:p"), triple}}));
  }
}

TEST(Iris, ABannedCharacterIsFoundAtAnyPlace) {
  for (std::size_t length = 3; length < 50; ++length) {
    for (std::size_t place = 2; place < length; ++place) {
      for (int byte = 0; byte < 256; ++byte) {
        std::string iri = "a:" + std::string(length - 2, 'x');
        iri[place] = static_cast<char>(byte);
        ASSERT_NE(rdf::is_well_formed(iri), rdf::is_banned_in_iri(iri[place])) << iri;
      }
    }
  }
}

TEST(Turtle12, AnAnnotationAssertsItsTripleAndAReifiedTripleDoesNot) {
  EXPECT_TRUE(gives(web_turtle(":s :p :o {| :q 1 |} ~ :r ; :p 2 . << :a :b :c >> :q 3 ."),
                    ":s :p :o, 2 . [ rdf:reifies <<( :s :p :o )>> ; :q 1 ] . :r rdf:reifies <<( :s :p :o )>> ."
                    "[ rdf:reifies <<( :a :b :c )>> ; :q 3 ] ."));
}

TEST(Turtle12, ABadAnnotationCostsNeitherItsTripleNorTheRestOfTheStatement) {
  EXPECT_TRUE(gives(web_turtle(":s :p 1 {| no:q 2 |} ;\n  :p 3 ~ :r ;\n  :p <<( 4 :p 5 )>>, 6 ."),
                    ":s :p 1, 3 ~ :r, 6 .", "undefined prefix"));
}

TEST(Turtle12, ItsMarksMayTouchANameAlsoWhereNamesAreReadLoosely) {
  const std::string text = ":s :p :o~:r{|:q :z|}, <<(:a :b :c)>> . <<:a :b :c~:r>> :q 1 .";
  EXPECT_TRUE(gives(web_turtle(":s :p :a–b, :c~d, :C++, :e|f .\n" + text),
                    ":s :p </a–b>, </c~d>, </C++>, </e\\u007Cf> ." + text));
}

TEST(Turtle12, ADocumentWithoutALabelIsKnownByItsStart) {
  const std::string quad = "<a:s> <a:p> <<( <a:s> <a:p> \"x\"@en--rtl )>> <a:g> .";
  for (const std::string& text : {quad, "VERSION \"1.2\"\n" + quad}) {
    EXPECT_TRUE(gives(read_fetched(text, ""), "<a:s> <a:p> <<( <a:s> <a:p> 'x'@en--rtl )>> .")) << text;
  }
  for (const std::string start : {"", "@version '1.2' . ", "VERSION '1.2' ", "VERSION '1.2' @base <a:> . "}) {
    EXPECT_TRUE(gives(read_fetched(start + "<< <a:s?x=1> <a:p> 1 ~ <a:r> >> .", "text/plain"),
                      "<a:r> rdf:reifies <<( <a:s?x=1> <a:p> 1 )>> ."))
        << start;
  }
}

TEST(Turtle12, ALanguageStringWithoutATagIsRefusedOnlyOnceTheVersionIsAnnounced) {
  const std::string text = ":s :p 'x'^^rdf:langString .";
  EXPECT_EQ(web_turtle(text).triples.size(), 1U);
  EXPECT_EQ(read_local("<a:s> <a:p> \"x\"@undefined <a:g> .", "saved.nq").triples.size(), 1U);
  EXPECT_EQ(read_local("<a:s> <a:p> \"x\"^^<http://www.w3.org/1999/02/22-rdf-syntax-ns#langString> .", "dump.nt")
                .triples.size(),
            1U);
  EXPECT_EQ(web_turtle("VERSION '1.1' " + text).triples.size(), 1U);
  EXPECT_TRUE(gives(web_turtle("VERSION '1.2' " + text), "", "written with a language tag"));
  EXPECT_TRUE(gives(read_fetched(turtle_prefixes + text, "text/turtle; version=1.2"), "", "with a language tag"));
}

TEST(Turtle12, TripleTermsNestUpToTheLimit) {
  const auto nested = [](std::size_t depth, const std::string& annotation) {
    return web_turtle(":s :p " + repeated("<<( :s :p ", depth) + "1" + repeated(" )>>", depth) + annotation + " .");
  };
  EXPECT_EQ(rdf::triple_term_depth(nested(rdf::max_triple_term_depth, "").triples.at(0)[2].view()), 64U);
  EXPECT_TRUE(gives(nested(rdf::max_triple_term_depth + 1, ""), "", "deeper than the limit of 64"));
  EXPECT_THAT(nested(rdf::max_triple_term_depth, " ~").faults(), ::testing::HasSubstr("deeper than the limit of 64"));
  EXPECT_TRUE(gives(nested(100'000, ""), "", "deeper than the limit"));
}

TEST(Turtle, APrefixedNameMayTouchTheLabelOrNumberBeforeIt) {
  EXPECT_TRUE(
      gives(read_local(turtle_prefixes + "_:a:p 1.:s :p(2:o+1e+2).", "a.ttl"), "[] :p 1 . :s :p (2 :o +1e+2) ."));
}

TEST(Turtle, TheReaderSaysWhichGraphEachTripleIsIn) {
  for (const auto& [name, text] :
       {std::pair("a.trig", "<a:s> <a:p> <a:1> . GRAPH <a:g> { <a:s> <a:p> <a:2> } <a:s> <a:p> <a:3> ."),
        std::pair("a.nq", "<a:s> <a:p> <a:1> . <a:s> <a:p> <a:2> <a:g> . <a:s> <a:p> <a:3> .")}) {
    std::string graph;
    std::vector<std::string> seen;
    rdf::read({.bytes = text, .name = name, .strict = true, .on_graph = [&](rdf::TermView g) { graph = g.value; }},
              [&](auto, auto, rdf::TermView object) { seen.push_back(std::string(object.value) + ' ' + graph); });
    EXPECT_THAT(seen, ::testing::ElementsAre("a:1 ", "a:2 a:g", "a:3 ")) << name;
  }
}

TEST(RdfXml12, WithoutAVersionADocumentKeepsItsMeaning) {
  const std::string properties =
      "<p rdf:parseType='Triple'><x/></p><q><rdf:Description rdf:about='o' xml:lang='ar' its:dir='rtl' e:r='y'/></q>";
  const Outcome before = read_local(in_rdfxml("", properties), "a.rdf");
  EXPECT_TRUE(gives(before, R"(:s :p '<x xmlns="http://a.example/"></x>'^^rdf:XMLLiteral ; :q :o .)"
                            ":o :r 'y'@ar ; <http://www.w3.org/2005/11/itsdir> 'rtl'@ar ."));
  EXPECT_EQ(before.repairs.size(), 1U);
  const std::string expected = ":s :p <<( [] a :x )>> ; :q :o . :o :r 'y'@ar--rtl .";
  EXPECT_TRUE(gives(read_local(in_rdfxml("rdf:version='1.2'", properties), "a.rdf"), expected));
  EXPECT_TRUE(gives(read_fetched(in_rdfxml("", properties), "application/rdf+xml;version=1.2"), expected));
}

TEST(RdfXml12, ABadTripleTermCostsOnlyItsProperty) {
  const auto with = [](const std::string& inside) {
    return read_fetched(in_rdfxml("rdf:version='1.2'", "<p rdf:parseType='Triple'>" + inside + "</p><q>1</q>"), "");
  };
  EXPECT_TRUE(gives(with("<x e:r='y'/>"), ":s :q '1' .", "must hold one triple, not 2"));
  const auto nested = [&](std::size_t depth) {
    return with(repeated("<rdf:Description><p rdf:parseType='Triple'>", depth - 1) + "<x/>" +
                repeated("</p></rdf:Description>", depth - 1));
  };
  EXPECT_EQ(nested(rdf::max_triple_term_depth).triples.size(), 2U);
  EXPECT_TRUE(gives(nested(rdf::max_triple_term_depth + 1), ":s :q '1' .", "deeper than the limit of 64"));
}

}  // namespace
}  // namespace wend::testing
