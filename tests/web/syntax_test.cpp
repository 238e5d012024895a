// URLs, addresses, header fields and robots.txt, as pure functions.
#include "tests/web/fetching.hpp"
#include "web/address.hpp"
#include "web/fields.hpp"
#include "web/link_header.hpp"
#include "web/proxies.hpp"
#include "web/robots.hpp"
#include "web/sniff.hpp"

namespace wend::web {
namespace {

TEST(Url, SpellingsOfOneDocumentGiveOneUrl) {
  for (const char* iri : {"http://example.org/a/b", "HTTP://Example.ORG:80/a/b#it", "http://me:pw@example.org/a/b",
                          "http://example.org:/a/./c/../b", "http://ex%61mple.org/../a/b"}) {
    EXPECT_EQ(url_of(iri), "http://example.org/a/b") << iri;
  }
  EXPECT_EQ(url_of("https://example.org:443"), "https://example.org/");
  EXPECT_EQ(url_of("https://example.org:80?q=/../a"), "https://example.org:80/?q=/../a");
}

TEST(Url, OnlyWhatTheWireCannotCarryIsEncoded) {
  EXPECT_EQ(url_of("http://example.org/Köln (Stadt)?a=%2f&b=é"),
            "http://example.org/K%C3%B6ln%20(Stadt)?a=%2f&b=%C3%A9");
  EXPECT_EQ(url_of("http://example.org/a\r\nX: y"), "http://example.org/a%0D%0AX:%20y");
  EXPECT_EQ(url_of("http://bücher.example/"), "http://xn--bcher-kva.example/");
}

TEST(Url, WhatIsNotHttpWithAHostHasNone) {
  for (const char* iri :
       {"file:///data.ttl", "ftp://example.org/", "mailto:a@example.org", "urn:isbn:1", "http:", "http://",
        "http:///path", "http://a b/", "http://example.org:65536/", "http://example.org:8o/", "http://[g]/"}) {
    EXPECT_EQ(url_of(iri), std::nullopt) << iri;
  }
}

TEST(Url, ItsPartsAreFoundWithAPortAndWithIpv6) {
  const std::string url = *url_of("https://[2001:DB8::1]:8443/a:b");
  EXPECT_EQ(origin_of(url), "https://[2001:db8::1]:8443");
  EXPECT_EQ(authority_of(url), "[2001:db8::1]:8443");
  EXPECT_EQ(host_of(url), "2001:db8::1");
}

TEST(Scope, AGlobJudgesTheHostAndNothingElseInTheUrl) {
  const Scope scope{.only_hosts = {"*.Example.org", "localhost:81", "[::1]", "*.bücher.example"}};
  for (const char* iri :
       {"http://a.b.example.org:8080/", "http://localhost:81/", "http://[::1]:82/", "http://www.bücher.example/"}) {
    EXPECT_TRUE(scope.locate(*url_of(iri))) << iri;
  }
  for (const char* iri : {"http://example.org/", "http://a.example.org.test/", "http://a.example.org@other.test/",
                          "http://other.test/a.example.org", "http://localhost:82/", "http://1/"}) {
    EXPECT_FALSE(scope.locate(*url_of(iri))) << iri;
  }
}

TEST(Scope, TheLongestMirrorAppliesAndItsHostIsTheOneJudged) {
  const Scope scope{.mirrors = {{"http://a.test/", "http://m.test/a/"},
                                {"http://a.test/deep/", "http://m.test/d/"},
                                {"HTTP://B.test/ö/", "http://m.test/b/"},
                                {"http://m.test/out/", "http://other.test/"}},
                    .only_hosts = {"m.test"}};
  EXPECT_EQ(scope.locate("http://a.test/x"), "http://m.test/a/x");
  EXPECT_EQ(scope.locate("http://a.test/deep/x"), "http://m.test/d/x");
  EXPECT_EQ(scope.locate("http://b.test/%C3%B6/x"), "http://m.test/b/x");
  EXPECT_EQ(scope.locate("http://m.test/out/x"), std::nullopt);
}

TEST(AddressGuard, OnlyPublicAddressesPass) {
  const AddressGuard guard = *AddressGuard::allowing({});
  for (const char* address : {"1.0.0.0", "9.255.255.255", "11.0.0.0", "100.128.0.0", "172.15.255.255", "172.32.0.0",
                              "223.255.255.255", "2a00::1", "::ffff:11.0.0.1", "64:ff9b::b00:1", "2002:b00:1::"}) {
    EXPECT_TRUE(guard.permits(address)) << address;
  }
  for (const char* address :
       {"0.0.0.0",     "10.0.0.1",    "100.64.0.1",      "127.255.255.254", "169.254.1.1",     "172.31.255.255",
        "192.168.0.1", "192.0.2.1",   "198.19.0.1",      "224.0.0.1",       "255.255.255.255", "::",
        "::1",         "::127.0.0.1", "::ffff:10.0.0.1", "fd00::1",         "fe80::1",         "fe80::1%eth0",
        "ff02::1",     "2001::1",     "2001:db8::1",     "64:ff9b::7f00:1", "2002:a00:1::",    "",
        "example.org"}) {
    EXPECT_FALSE(guard.permits(address)) << address;
  }
}

TEST(AddressGuard, AnAllowedNetworkOpensJustThatNetwork) {
  const AddressGuard guard = *AddressGuard::allowing({"10.1.128.0/17", "fd00::/8", "127.0.0.2"});
  for (const char* address : {"10.1.128.0", "10.1.255.255", "fd12::1", "127.0.0.2", "::ffff:127.0.0.2"}) {
    EXPECT_TRUE(guard.permits(address)) << address;
  }
  for (const char* address : {"10.1.127.255", "10.2.0.0", "fc00::1", "127.0.0.1"}) {
    EXPECT_FALSE(guard.permits(address)) << address;
  }
  EXPECT_FALSE(AddressGuard::allowing({"::/0"})->permits("10.0.0.1"));
}

TEST(AddressGuard, ABadNetworkIsRefusedByName) {
  for (const char* network : {"10.0.0.0/33", "10.0.0.0/", "10.0.0/8", "::/129", "10.0.0.0/-1", "localhost"}) {
    const auto guard = AddressGuard::allowing({network});
    ASSERT_FALSE(guard) << network;
    EXPECT_THAT(guard.error().message, HasSubstr(network));
  }
}

TEST(Proxies, ExceptionsAreDomainsAddressesAndNetworks) {
  const Proxies proxies{
      .http = "plain", .https = "secure", .exceptions = "a.test, .b.test,10.0.0.0/8,c.test:81 d.test"};
  for (const char* url : {"http://a.test/", "https://x.a.test:444/", "http://b.test/", "http://10.1.2.3/",
                          "http://c.test:81/", "http://d.test/"}) {
    EXPECT_EQ(proxies.proxy_for(url), "") << url;
  }
  for (const char* url : {"http://xa.test/", "http://11.1.2.3/", "http://c.test/"}) {
    EXPECT_EQ(proxies.proxy_for(url), "plain") << url;
  }
  EXPECT_EQ(proxies.proxy_for("https://e.test/"), "secure");
  EXPECT_EQ((Proxies{.http = "plain", .exceptions = "*"}.proxy_for("http://e.test/")), "");
}

TEST(Fields, RetryAfterIsSecondsOrADateOnTheServersClock) {
  const auto wait = [](const std::vector<Header>& fields) {
    return retry_after(fields, *read_http_date("Sun, 06 Nov 1994 08:00:00 GMT"))
        .value_or(std::chrono::seconds{-1})
        .count();
  };
  EXPECT_EQ(wait({{"retry-after", "120"}}), 120);
  EXPECT_EQ(wait({{"retry-after", "99999999999999999999999"}}), std::int64_t{1} << 31U);
  EXPECT_EQ(wait({{"retry-after", "Sun, 06 Nov 1994 08:00:30 GMT"}}), 30);
  EXPECT_EQ(wait({{"retry-after", "Sunday, 06-Nov-94 09:00:05 GMT"}, {"date", "Sun Nov  6 09:00:00 1994"}}), 5);
  EXPECT_EQ(wait({{"retry-after", "Sun, 06 Nov 1994 07:00:00 GMT"}}), 0);
  EXPECT_EQ(wait({{"retry-after", "soon"}}), -1);
}

TEST(LinkHeader, AlternatesDescriptionsAndAContextAreResolved) {
  const Links links = read_links(
      {{"link",
        R"(<a,1.ttl>; title="x, y; z"; REL="Alternate next"; type="text/turtle; charset=utf-8", <de>; rel=alternate)"},
       {"link",
        R"(</a.jsonld>; rel=alternate; type="application/ld+json", broken; rel=describedby, <.meta>; rel=describedby)"},
       {"link", R"(<other.meta>; rel=describedby; anchor="other", <c>; rel="http://www.w3.org/ns/json-ld#context")"}},
      "http://a.test/dir/page");
  EXPECT_THAT(links.alternates, ElementsAre("http://a.test/a.jsonld", "http://a.test/dir/a,1.ttl"));
  EXPECT_THAT(links.descriptions, ElementsAre("http://a.test/dir/.meta"));
  EXPECT_EQ(links.context, "http://a.test/dir/c");
}

TEST(Sniffing, TheContentOutweighsTheLabel) {
  using namespace std::string_view_literals;
  EXPECT_TRUE(is_plainly_not_rdf("text/turtle", "\x89PNG\r\n\x1a\n"));
  EXPECT_TRUE(is_plainly_not_rdf("application/octet-stream", "%PDF-1.7"));
  EXPECT_TRUE(is_plainly_not_rdf("text/CSV; header=present", "name,age"));
  EXPECT_FALSE(is_plainly_not_rdf("image/png", "  @prefix : <#> ."));
  EXPECT_FALSE(is_plainly_not_rdf("image/png", "Prefix : <#>"));
  EXPECT_FALSE(is_plainly_not_rdf("application/zip", "\x1F\x8B\x08\0\0\0\0\0"sv));
  EXPECT_FALSE(is_plainly_not_rdf("application/rdf+xml", "\0<\0?\0x\0m\0l"sv));
  EXPECT_FALSE(is_plainly_not_rdf("text/plain", "words"));
}

bool robots_allow(std::string_view text, std::string_view target) {
  return RobotRules::parse(text, "wend").allows(target);
}

TEST(RobotRules, GroupsThatNameWendAreJoinedAndReplaceTheGeneralOne) {
  const std::string text =
      "Disallow: /ungrouped\nUser-agent: *\nDisallow: /\n\n"
      "User-agent: other\n\nUser-agent: Wend/1.0\nDisallow: /a\nSitemap: /map\nDisallow: /b\n"
      "User-agent: wendy\nDisallow: /c\nUser-agent: WEND\nDisallow: /d\n";
  for (const char* target : {"/a", "/b", "/d"}) EXPECT_FALSE(robots_allow(text, target)) << target;
  for (const char* target : {"/", "/c", "/ungrouped"}) EXPECT_TRUE(robots_allow(text, target)) << target;
  EXPECT_TRUE(robots_allow("User-agent: wend\nDisallow:\nUser-agent: *\nDisallow: /", "/a"));
}

TEST(RobotRules, TheLongestMatchDecidesAndAllowWinsATie) {
  const std::string text =
      "User-agent: *\nAllow: /a\nDisallow: /a/b\nAllow: /a/b/c\nDisallow: /tie\nAllow: /tie\nDisallow: /";
  for (const char* target : {"/a/x", "/a/b/c/d", "/tie", "/robots.txt"})
    EXPECT_TRUE(robots_allow(text, target)) << target;
  for (const char* target : {"/a/b/x", "/A"}) EXPECT_FALSE(robots_allow(text, target)) << target;
}

TEST(RobotRules, AStarMatchesAnythingAndADollarTheEnd) {
  const std::string text = "User-agent: *\nDisallow: /*.gif$\nDisallow: /x*y*z\nDisallow: /end$\nDisallow: *?sort=";
  for (const char* target : {"/a.gif/b.gif", "/x1y2z3", "/end", "/list?sort=up"})
    EXPECT_FALSE(robots_allow(text, target)) << target;
  for (const char* target : {"/a.gif?b", "/xzy", "/ending", "/list"}) EXPECT_TRUE(robots_allow(text, target)) << target;
}

TEST(RobotRules, PathsAreComparedInOneEncoding) {
  const std::string text = "User-agent: *\nDisallow: /ツ\nDisallow: /%62az\nDisallow: /a%2fb\nDisallow: /star-%2A";
  for (const char* target : {"/%e3%83%84", "/baz", "/a%2Fb", "/star-*"})
    EXPECT_FALSE(robots_allow(text, target)) << target;
  for (const char* target : {"/a/b", "/star-x"}) EXPECT_TRUE(robots_allow(text, target)) << target;
}

TEST(RobotRules, InAQueryAColonOrASlashIsTheSameAsItsEscape) {
  for (const std::string rule : {"/go?to=https://a.test", "/go?to=https%3a%2F%2Fa.test", "/*%2Fa.test"}) {
    for (const char* target : {"/go?to=https://a.test", "/go?to=https%3A%2F%2Fa.test"}) {
      EXPECT_FALSE(robots_allow("User-agent: *\nDisallow: " + rule, target)) << rule << " " << target;
    }
  }
}

TEST(RobotRules, AnOrdinaryFileIsReadHoweverItWasSaved) {
  const std::string plain = "User-agent: *\nDisallow: /a";
  std::string utf16 = "\xFF\xFE";
  for (const char c : plain) utf16.append({c, '\0'});
  for (const std::string& text :
       {"\xEF\xBB\xBF" + plain + " # caf\xE9", utf16, std::string("user-AGENT : * # all\r\n\tDISALLOW:/a # why\r\n"),
        std::string("User-agent: *\rnonsense\rDisallow: /a\r")}) {
    EXPECT_FALSE(robots_allow(text, "/a")) << text;
    EXPECT_TRUE(robots_allow(text, "/b")) << text;
  }
}

}  // namespace
}  // namespace wend::web
