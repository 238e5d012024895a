#include "rdf/readers/limits.hpp"
#include "tests/rdf/reading.hpp"

namespace wend::testing {
namespace {

std::string rdfxml(const std::string& nodes, const std::string& prolog = "") {
  return prolog + "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns='http://a.example/'>\n" +
         nodes + "</rdf:RDF>";
}

Outcome fetched_properties(const std::string& properties, const std::string& prolog = "") {
  return read_fetched(rdfxml("<rdf:Description rdf:about='s'>" + properties + "</rdf:Description>", prolog),
                      "application/rdf+xml");
}

std::string doctype(const std::string& declarations) { return "<!DOCTYPE rdf:RDF [" + declarations + "]>"; }

TEST(RdfXml, IsReadInTheEncodingThatItDeclares) {
  const auto in = [](const std::string& encoding, const std::string& bytes) {
    return fetched_properties("<p>" + bytes + "</p>", "<?xml version='1.0' encoding='" + encoding + "'?>");
  };
  EXPECT_TRUE(gives(in("ISO-8859-1", "M\xFChle"), ":s :p 'Mühle' ."));
  EXPECT_TRUE(gives(in("koi8-r", "\xCD\xC9\xD2"), ":s :p 'мир' ."));
  EXPECT_TRUE(gives(in("Shift_JIS", "\x93\xFA\x96\x7B~"), ":s :p '日本~' ."));
  EXPECT_TRUE(
      gives(read_local(rdfxml("", "<?xml version='1.0' encoding='martian'?>"), "a.rdf"), "", "unknown encoding"));
}

TEST(RdfXml, InternalEntitiesAreExpandedInTextAndInAttributes) {
  EXPECT_TRUE(gives(fetched_properties("<p>&w; &amp; lock</p><q rdf:resource='&here;o'/>",
                                       doctype("<!ENTITY w 'weir'><!ENTITY here 'http://a.example/'>")),
                    ":s :p 'weir & lock' ; :q :o ."));
}

TEST(RdfXml, AnExternalEntityIsNotLoadedAndCostsOnlyItsProperty) {
  EXPECT_TRUE(gives(fetched_properties("<p>a &e;</p><q>b</q>", doctype("<!ENTITY e SYSTEM 'other.txt'>")),
                    ":s :q 'b' .", "external entities are not loaded"));
}

TEST(RdfXml, AnXmlLiteralIsCanonical) {
  EXPECT_TRUE(gives(fetched_properties("<p rdf:parseType='Literal'><b z='1' a='&lt;'/>x &gt; y</p>"),
                    R"(:s :p '<b xmlns="http://a.example/" a="&lt;" z="1"></b>x &gt; y'^^rdf:XMLLiteral .)"));
}

TEST(RdfXml, ASpaceInAnIriIsPercentEncoded) {
  EXPECT_TRUE(gives(fetched_properties("<p rdf:resource=' a b '/>"), ":s :p :a%20b ."));
}

TEST(RdfXmlRecovery, AnErrorCostsOnlyTheElementThatHoldsIt) {
  for (const std::string bad :
       {"<q>a & b</q>", "<q>&nbsp;</q>", "<no:q>x</no:q>", "<q rdf:resource='a&b'/>", "<q>a<br></q>", "<q>\x01</q>",
        "<rdf:Description/>", "<q rdf:resource='a' rdf:nodeID='b'/>"}) {
    EXPECT_TRUE(gives(fetched_properties("<p>1</p>\n" + bad + "<p>2</p>"), ":s :p '1', '2' .", "line 3")) << bad;
  }
}

TEST(RdfXmlRecovery, ACutDocumentKeepsItsWholeProperties) {
  const std::string text = rdfxml("<T rdf:about='s'><p>1</p><p>23</p></T>");
  EXPECT_TRUE(
      gives(read_fetched(text.substr(0, text.find("3</p>")), "application/rdf+xml"), ":s a :T ; :p '1' .", "XML"));
}

TEST(RdfXmlRecovery, ALocalFileStopsAtItsFirstError) {
  EXPECT_TRUE(gives(read_local(rdfxml("<T rdf:about='s'><p>&</p><p>2</p></T>"), "a.rdf"), ":s a :T .", "line 2"));
}

TEST(RdfXmlLimits, ErrorsAreSkippedUpToTheLimit) {
  const auto after = [](std::size_t errors) { return fetched_properties(repeated("<q>&</q>", errors) + "<p>1</p>"); };
  EXPECT_TRUE(gives(after(rdf::limits::recoveries), ":s :p '1' .", "invalid XML"));
  EXPECT_TRUE(gives(after(rdf::limits::recoveries + 1), "", "invalid XML"));
}

TEST(RdfXmlLimits, ElementsNestUpToTheLimit) {
  const auto nested = [](std::size_t depth) {
    return fetched_properties(repeated("<p rdf:parseType='Resource'>", depth - 2) + repeated("</p>", depth - 2));
  };
  EXPECT_EQ(nested(rdf::limits::nesting).faults(), "");
  EXPECT_THAT(nested(rdf::limits::nesting + 1).faults(), ::testing::HasSubstr("deeper than the limit of 512"));
}

TEST(RdfXmlLimits, EntitiesAreDeclaredUpToTheLimit) {
  const auto with = [](std::size_t count) {
    return fetched_properties("<p>&e7;</p>", doctype(numbered("<!ENTITY e$ '$'>", count)));
  };
  EXPECT_TRUE(gives(with(rdf::limits::xml_entities), ":s :p '7' ."));
  EXPECT_TRUE(gives(with(rdf::limits::xml_entities + 1), "", "more entities than the limit of 4096"));
}

TEST(RdfXmlLimits, EntitiesExpandUpToTheLimit) {
  constexpr std::size_t size = 65536;
  const auto with = [](std::size_t uses) {
    return fetched_properties("<p>" + repeated("&e;", uses) + "</p>",
                              doctype("<!ENTITY e '" + std::string(size, 'x') + "'>"));
  };
  EXPECT_EQ(with(rdf::limits::xml_entity_allowance / size - 2).triples.size(), 1U);
  EXPECT_TRUE(gives(with(rdf::limits::xml_entity_allowance / size + 1), "", "entities expand past the limit"));
}

}  // namespace
}  // namespace wend::testing
