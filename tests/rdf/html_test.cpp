#include "rdf/readers/limits.hpp"
#include "tests/rdf/reading.hpp"

namespace wend::testing {
namespace {

Outcome fetched_page(const std::string& html) { return read_fetched("<!DOCTYPE html>\n" + html, "text/html"); }

std::string script(const std::string& json) { return "<script type=\"application/ld+json\">" + json + "</script>"; }

/// The body is about `:s`, and its vocabulary is that of the prefix `:`.
::testing::AssertionResult rdfa_gives(const std::string& body, const std::string& turtle) {
  return gives(fetched_page("<body vocab='http://a.example/' resource='s'>" + body),
               "<> <http://www.w3.org/ns/rdfa#usesVocabulary> : . " + turtle);
}

TEST(Html, APageWithoutDataIsNotRdfAndNoError) {
  const Outcome outcome = fetched_page("<link rel=stylesheet href=a.css><p>caf\xE9 <a rel=nofollow href=x>1 < 2</a>");
  EXPECT_FALSE(outcome.is_rdf);
  EXPECT_TRUE(gives(outcome, ""));
  EXPECT_THAT(outcome.repairs, ::testing::IsEmpty());
  EXPECT_THAT(outcome.alternates, ::testing::IsEmpty());
}

TEST(Html, IsReadInTheEncodingOfItsHeaderOrItsMetaElement) {
  const std::string data = "<p about=s property=a:p>";
  EXPECT_TRUE(gives(fetched_page("<meta charset=iso-8859-1>" + data + "\x80 \xE9"), ":s <a:p> '€ é' ."));
  EXPECT_TRUE(gives(read_fetched("<html>" + data + "\xCD\xC9\xD2", "text/html; charset=KOI8-R"), ":s <a:p> 'мир' ."));
}

TEST(Html, BrokenTablesAndForeignElementsDoNotHideTheDataAfterThem) {
  for (const std::string broken : {"<table><math><th><mo><select></table>", "<table><svg><desc><![CDATA[x]]>y"}) {
    EXPECT_TRUE(gives(fetched_page(broken + "<p about=s property=a:p>1"), ":s <a:p> '1' ."));
  }
}

TEST(Html, AnyHeadingsEndTagEndsTheOpenHeading) {
  EXPECT_TRUE(rdfa_gives("<h1 property=p>title</h2><p>text", ":s :p 'title' ."));
}

TEST(Html, TheEndTagOfAButtonEndsTheBlocksInsideIt) {
  EXPECT_TRUE(rdfa_gives("<button property=p><div>in</button>after", ":s :p 'in' ."));
}

TEST(Html, ACommentEndsWhereABrowserEndsIt) {
  for (const std::string comment : {"<!-- a > b --!>", "<!-->", "<!--->", "<!-- -- > <i property=q> -->"}) {
    EXPECT_TRUE(rdfa_gives(comment + "<p property=p>1", ":s :p '1' .")) << comment;
  }
}

TEST(Html, ATemplateHoldsNoDataAlsoAfterATemplateInsideIt) {
  EXPECT_TRUE(
      rdfa_gives("<template><template></template><i property=q>0</i></template><p property=p>1", ":s :p '1' ."));
}

TEST(Html, ACdataSectionIsText) {
  EXPECT_TRUE(rdfa_gives("<p property=p><![CDATA[a > <b> &amp;]]>.</p>", ":s :p 'a > <b> &amp;.' ."));
  EXPECT_TRUE(rdfa_gives("<![CDATA[ never closed ><p property=p>1", ":s :p '1' ."));
}

TEST(HtmlScripts, AllOfThemMakeOneGraphAgainstThePagesBase) {
  EXPECT_TRUE(gives(fetched_page(script(R"({"@id": "../s", "a:p": {"@id": "_:x"}})") + "<BASE HREF=/x/y>" +
                                 "<SCRIPT TYPE='Application/LD+JSON; charset=utf-8'>"
                                 R"({"@id": "_:x", "a:p": "<b>&amp;</b>"}</SCRIPT >)"),
                    ":s <a:p> [ <a:p> '<b>&amp;</b>' ] ."));
}

TEST(HtmlScripts, OnesInCommentsTemplatesAndTextAreNotData) {
  const std::string data = script(R"({"@id": "s", "a:p": 1})");
  EXPECT_TRUE(gives(fetched_page("<!--" + data + "--><template>" + data + "</template><textarea>" + data +
                                 "</textarea><script>'" + data + "<p title='" + data + "'>"),
                    ""));
}

TEST(HtmlScripts, CommentAndCdataMarksAroundTheJsonAreTakenOff) {
  EXPECT_TRUE(gives(fetched_page(script(R"(<!-- {"@id": "s", "a:p": 1} -->)") +
                                 script("//<![CDATA[\n{\"@id\": \"s\", \"a:p\": 2}\n//]]>") + script(" ") +
                                 script(R"(/*<![CDATA[*/ {"@id": "s", "a:p": 3} /*]]>*/)")),
                    ":s <a:p> 1, 2, 3 ."));
}

TEST(HtmlScripts, MarksMayBeMixedAndRealCommentsStayComments) {
  const std::string json = R"({"@id": "s", "a:p": [[1]]})";
  for (const std::string& wrapped :
       {"<!--//--><![CDATA[//><!--\n" + json + "\n//--><!]]>", "// note\n" + json + "// end",
        "<![CDATA[" + json + "]]>", "/* a */" + json + "/* b */"}) {
    EXPECT_TRUE(gives(fetched_page(script(wrapped)), ":s <a:p> 1 .")) << wrapped;
  }
  EXPECT_TRUE(gives(read_local(script("/*<![CDATA[*/" + json + "/*]]>*/"), "a.html"), ":s <a:p> 1 ."));
}

TEST(HtmlScripts, EachTurtleScriptHasItsOwnBlankNodesAndThePagesBase) {
  EXPECT_TRUE(gives(fetched_page("<base href=/x/><script type=text/turtle>\n# <![CDATA[\n<../s> <a:p> _:x, [] .\n# ]]>"
                                 "</script><script type=application/n-triples><![CDATA[_:x <a:p> \"1\" .]]></script>"),
                    ":s <a:p> [], [] . [] <a:p> '1' ."));
}

TEST(HtmlScripts, AnErrorInTurtleIsNamedByItsLineInThePage) {
  EXPECT_TRUE(gives(fetched_page("<p>\n<script type=text/turtle>\n<s> <a:p> 1 .\n<s> no:p 2 .</script>"),
                    ":s <a:p> 1 .", "line 5"));
}

TEST(Html, RdfXmlInAPageIsRead) {
  const std::string spaces = " xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns:a='a:'>";
  const std::string content = "<rdf:Description rdf:about='s' a:p='1'/></rdf:RDF>";
  EXPECT_TRUE(gives(fetched_page("<br><rdf:RDF" + spaces + content), ":s <a:p> '1' ."));
  EXPECT_TRUE(gives(fetched_page("<html" + spaces + "<rdf:RDF>" + content + "</html>"), ":s <a:p> '1' ."));
}

TEST(HtmlScripts, ABadOneIsNamedByItsLineInThePageAndCostsNoOther) {
  EXPECT_TRUE(
      gives(fetched_page("\n" + script("{oops}") + script(R"({"@id": "s", "a:p": 1})")), ":s <a:p> 1 .", "line 3"));
}

TEST(HtmlScripts, NoTripleIsGivenWhileAContextIsMissing) {
  const Outcome outcome = fetched_page("<p property=a:p>1</p>" + script(R"({"@context": "https://schema.org"})"));
  EXPECT_TRUE(gives(outcome, ""));
  EXPECT_THAT(outcome.missing_contexts, ::testing::ElementsAre("https://schema.org"));
}

TEST(HtmlLinks, TheBestAlternateAndEveryDescriptionAreFollowed) {
  const Outcome outcome = fetched_page(R"(
    <link rel=alternate type=application/rss+xml href=feed> <link rel=alternate hreflang=de type=text/html href=de>
    <link rel=alternate type=application/rdf+xml href=a.rdf> <link rel="meta DescribedBy" href="about">
    <link rel="ALTERNATE" type="text/turtle" href="a?x=1&amp;y=2&copy=3"> <link rel=alternate type=application/ld+json href=a.json>
    <link rel=describedby type=application/pdf href=a.pdf> <link rel=meta type=application/rdf+xml href=foaf>)");
  EXPECT_THAT(outcome.alternates, ::testing::ElementsAre("http://a.example/a?x=1&y=2&copy=3", "http://a.example/about",
                                                         "http://a.example/foaf"));
}

TEST(HtmlLinks, ARefreshIsFollowedIfItIsAtOnceOrThePageHasNoData) {
  const auto targets = [](const std::string& content, const std::string& body = "") {
    return fetched_page("<meta http-equiv=Refresh content=\"" + content + "\">" + body).alternates;
  };
  for (const char* content : {"0; url=a.ttl", "5;URL = 'a.ttl'", "0,a.ttl"}) {
    EXPECT_THAT(targets(content), ::testing::ElementsAre("http://a.example/a.ttl")) << content;
  }
  EXPECT_THAT(targets("30"), ::testing::IsEmpty());
  EXPECT_THAT(targets("0;url=a", "<p property=a:p>1"), ::testing::SizeIs(1));
  EXPECT_THAT(targets("600;url=logout", "<p property=a:p>1"), ::testing::IsEmpty());
}

TEST(Microdata, ItemsGiveTypesValuesAndNestedItems) {
  EXPECT_TRUE(gives(fetched_page(R"(<div itemscope itemid=s itemtype="http://a.example/Boat" itemref="far" lang=en>
      <h1 itemprop="name a:label">Sk<b>if</b>f</h1><img itemprop=image src=b.png><i itemprop=price content=9>nine</i>
      <data itemprop=n value=-2></data><meter itemprop=n value=1e3></meter><time itemprop=t>2024-05</time>
      <p itemprop=owner itemscope><a itemprop-reverse=lists href=club>club</a></div><p id=far itemprop=port>Hull)"),
                    R"(:s a :Boat ; :name 'Skiff'@en ; <a:label> 'Skiff'@en ; :image :b.png ; :price '9'@en ;
                       :n -2, 1e3 ; :t '2024-05'^^xsd:gYearMonth ; :owner _:o ; :port 'Hull' . :club :lists _:o .)"));
}

TEST(Microdata, AnItemThatIsAPropertyOfNothingIsStillRead) {
  EXPECT_TRUE(gives(fetched_page("<p itemprop=main itemscope itemid=s><i itemprop=a:p>1"), ":s <a:p> '1' ."));
}

TEST(Microdata, ALoopOfReferencesEndsAndAMissingIdIsReported) {
  EXPECT_TRUE(gives(fetched_page("<p id=a itemprop=a:p itemscope itemid=s itemref=b>"
                                 "<p id=b itemprop=a:p itemscope itemid=t itemref='a c'>"),
                    ":s <a:p> :t . :t <a:p> :s .", "no element has that id"));
}

TEST(Rdfa, CopyingFollowsChainsAndLoopsOfPatternsAndLeavesOtherTargets) {
  EXPECT_TRUE(rdfa_gives(R"(<a rel=rdfa:copy href=#a></a><a rel=rdfa:copy href=t></a>
      <p about=#a typeof=rdfa:Pattern><i property=p>1</i><a rel=rdfa:copy href=#b></a>
      <p about=#b typeof="rdfa:Pattern T"><a rel=rdfa:copy href=#a></a>)",
                         ":s a :T ; :p '1' ; <http://www.w3.org/ns/rdfa#copy> :t ."));
}

TEST(Rdfa, LiteGivesTypesPropertiesLinksAndNestedItems) {
  EXPECT_TRUE(rdfa_gives(R"(<p typeof="Person Agent" resource="#me" prefix="X: http://x.example/">
      I am <span property="name x:label">A<b>d</b>a</span>, <a property=page href=home rel=nofollow>here</a>
      <img property=image src=me.png> <meta property=age content=36>
      <span property=address typeof=Place><span property=city lang=en>London</span></span></p>)",
                         R"(<#me> a :Person, :Agent ; :name 'Ada' ; <http://x.example/label> 'Ada' ; :page :home ;
                            :image :me.png ; :age '36' ; :address [ a :Place ; :city 'London'@en ] .)"));
}

TEST(Rdfa, TheInitialPrefixesNeedNoDeclaration) {
  EXPECT_TRUE(gives(fetched_page("<html lang=fr><head><meta property='og:title dc:title unknown' content=T></head>"),
                    "<> <http://ogp.me/ns#title> 'T'@fr ; <http://purl.org/dc/terms/title> 'T'@fr ."));
}

TEST(Rdfa, APrefixHoldsOnlyInsideItsElement) {
  EXPECT_TRUE(
      rdfa_gives("<p xmlns:x='a:'><i prefix='x: b:' property=x:p>1</i><i property=x:p>2</i></p><i property=x:p>3",
                 ":s <b:p> '1' ; <a:p> '2' ; <x:p> '3' ."));
}

TEST(Rdfa, RelationsChainAndWaitForTheirObjects) {
  EXPECT_TRUE(rdfa_gives("<a rel=p rev=q href=t><i property=r>1</i></a>", ":s :p :t . :t :q :s ; :r '1' ."));
  EXPECT_TRUE(rdfa_gives("<ul rel=p><li><a href=t></a><li about='[_:x]' typeof=T><li property=r>1</ul>",
                         ":s :p :t, [ a :T ], [ :r '1' ] ."));
}

TEST(Rdfa, ListsKeepTheirOrder) {
  EXPECT_TRUE(rdfa_gives("<i property=p inlist>1</i><a rel=p inlist href=t></a><b rel=q inlist></b>",
                         ":s :p ('1' :t) ; :q () ."));
}

TEST(Rdfa, LiteralsTakeTheirDatatypeFromTheAttributeOrFromTheFormOfATime) {
  EXPECT_TRUE(rdfa_gives(R"(<p lang=en><i property=p datatype=xsd:integer>1</i><i property=p datatype="">2</i>
      <i property=p datatype=rdf:HTML>a<br>b</i><time property=t datetime=2024-05-06T07:08:09.5+02:00>then</time>
      <time property=t>2024-05</time><time property=t datetime=PT2H></time><time property=t>soon</time>)",
                         R"(:s :p 1, '2'@en, 'a<br>b'^^rdf:HTML ; :t '2024-05-06T07:08:09.5+02:00'^^xsd:dateTime,
                            '2024-05'^^xsd:gYearMonth, 'PT2H'^^xsd:duration, 'soon'@en .)"));
}

TEST(Rdfa, CharacterReferencesAndLineEndsAreDecoded) {
  EXPECT_TRUE(rdfa_gives("<p property=p>&eacute;&#233;&#xE9 &#128;&#0;&#99999999999; &nosuch; &amp &#; a\r\nb",
                         ":s :p 'ééé €\uFFFD\uFFFD &nosuch; & &#; a\\nb' ."));
}

TEST(Rdfa, EndTagsThatHtmlLetsAPageLeaveOutAreImplied) {
  EXPECT_TRUE(
      rdfa_gives("<p property=p>1<p property=p>2<div>x</div><ul><li property=p>3<ul><li>4</ul><li property=p>5</ul>"
                 "<table><tr about=t><td property=p>6<td property=p>7<tr><td property=p>8</table>",
                 ":s :p '1', '2', '34', '5', '8' . :t :p '6', '7' ."));
}

TEST(Rdfa, AnEmptyElementOfXhtmlClosesItself) {
  EXPECT_TRUE(rdfa_gives("<script src='a.js'/><span about='t' property='p' content='1'/><i property='p'>2</i>",
                         ":t :p '1' . :s :p '2' ."));
}

TEST(HtmlLimits, ElementsNestUpToTheLimitForRdfaAndAnyDepthForScripts) {
  const auto nested = [](std::size_t depth) {
    return fetched_page(repeated("<div>", depth - 1) + "<i about=s property=a:p>1</i>" +
                        script(R"({"@id": "s", "a:p": 2})"));
  };
  EXPECT_TRUE(gives(nested(rdf::limits::nesting), ":s <a:p> '1', 2 ."));
  EXPECT_TRUE(gives(nested(rdf::limits::nesting + 1), ":s <a:p> 2 .", "deeper than the limit of 512"));
  EXPECT_TRUE(gives(nested(20'000), ":s <a:p> 2 .", "deeper than the limit of 512"));
}

}  // namespace
}  // namespace wend::testing
