// Requests, bodies, sharing, credentials and the guard, on real HTTP.
#include <zlib.h>

#include "tests/web/fetching.hpp"
#include "web/limits.hpp"

namespace wend::web {
namespace {

HttpReply deflated(const std::string& text) {
  uLongf size = compressBound(text.size());
  std::string bytes(size, '\0');
  compress(reinterpret_cast<Bytef*>(bytes.data()), &size, reinterpret_cast<const Bytef*>(text.data()), text.size());
  return {.body = bytes.substr(0, size), .headers = {{"Content-Encoding", "deflate"}}};
}

/// Returns once the fetcher has seen all that was submitted before.
void catch_up(Fetching& web, const HttpServer& site) {
  web.get(site.url("/refused"), {.scope = {.only_hosts = {"none"}}});
}

TEST(Fetcher, ARequestNamesWendAndAsksForRdf) {
  HttpServer site(always({.body = a_triple, .headers = {{"LINK", "<m>;\r\n rel=describedby"}, {"Set-Cookie", "a=b"}}}));
  Fetching web({.contact = "mailto:operator@example.org"});
  web.get(site.url("/first"));
  const Response response = web.get(site.url("/a?b=%2f"));
  EXPECT_EQ(untimed(response), (Response{.id = response.id,
                                         .status = 200,
                                         .content_type = "text/turtle",
                                         .headers = {{"link", "<m>; rel=describedby"}},
                                         .body = a_triple,
                                         .requests = 1}));
  const HttpRequest request = site.requests().at(1);
  EXPECT_EQ(request.target, "/a?b=%2f");
  EXPECT_THAT(request.header("user-agent"), ::testing::MatchesRegex(R"(wend/[0-9.]+ \(mailto:operator@example.org\))"));
  EXPECT_THAT(request.header("accept"), HasSubstr("text/turtle"));
  EXPECT_THAT(request.header("accept-encoding"), HasSubstr("gzip"));
  EXPECT_EQ(request.header("cookie"), "");
}

TEST(Fetcher, OneConnectionOutlastsErrorsRedirectsAndPictures) {
  HttpServer site;
  site.route("/moved", HttpReply::redirect(303, "../there"));
  site.route("/picture", {.content_type = "image/gif", .body = "GIF89a" + std::string(1000, 'x')});
  Fetching web;
  EXPECT_EQ(web.get(site.url("/gone")).status, 404);
  EXPECT_EQ(web.get(site.url("/moved")).location, "../there");
  EXPECT_EQ(web.get(site.url("/picture")).outcome, Outcome::not_rdf);
  EXPECT_EQ(web.get(site.url("/gone")).status, 404);
  EXPECT_THAT(site.targets(), ElementsAre("/gone", "/moved", "/picture", "/gone"));
  EXPECT_EQ(site.connections(), 1);
}

TEST(Fetcher, AFormIsPostedAndTheNextRequestIsAGetAgain) {
  HttpServer site(always({.body = "{}", .headers = {{"X-SPARQL-MaxRows", "10"}}}));
  Fetching web;
  const std::string form = "query=" + std::string(2'000'000, 'a');
  const Response response =
      web.await(web.submit({.url = site.url("/sparql"), .purpose = Purpose::endpoint, .form = form}));
  web.get(site.url("/a"));
  EXPECT_THAT(response.headers, ElementsAre(Header{"x-sparql-maxrows", "10"}));
  EXPECT_EQ(site.requests().at(0).method, "POST");
  EXPECT_TRUE(site.requests().at(0).body == form);
  EXPECT_EQ(site.requests().at(1).method, "GET");
}

TEST(Fetcher, AHostGetsAsManyRequestsAtOnceAsTheLowerLimitAllows) {
  for (const auto& [asked, granted] : {std::pair(2U, 2U), std::pair(100U, 5U)}) {
    Gate gate;
    HttpServer site(gate.before(HttpReply::turtle(a_triple))), other(always({}));
    Fetching web({.per_host = 5});
    std::vector<std::uint32_t> ids(40);
    for (std::size_t i = 0; i < ids.size(); ++i)
      ids[i] = web.submit({.url = site.url("/" + std::to_string(i))}, {.per_host = asked});
    EXPECT_TRUE(eventually([&site, limit = granted] { return site.in_flight() >= limit; }));
    EXPECT_EQ(web.get(other.url("/")).status, 200);
    gate.open();
    for (const std::uint32_t id : ids) EXPECT_EQ(web.await(id).body, a_triple);
    EXPECT_EQ(site.peak_in_flight(), granted);
    EXPECT_EQ(site.connections(), granted);
  }
}

TEST(Fetcher, ALateQueryDoesNotWaitBehindALargeOne) {
  Gate gate;
  HttpServer site(gate.before({}));
  Fetching web({.per_host = 1});
  for (int i = 0; i < 100; ++i) web.submit({.url = site.url("/large/" + std::to_string(i))}, {}, 1);
  const std::uint32_t late = web.submit({.url = site.url("/small")}, {}, 2);
  catch_up(web, site);
  gate.open();
  web.await(late);
  EXPECT_EQ(site.targets().at(1), "/small");
}

TEST(Fetcher, QueriesShareARequestInFlightAndEachKeepsItsOwnSizeLimit) {
  Gate gate;
  HttpServer site(gate.before(HttpReply::turtle(a_triple)));
  Fetching web;
  const std::uint32_t first = web.submit({.url = site.url("/a")}, {}, 1),
                      second = web.submit({.url = site.url("/a")}, {}, 2),
                      narrow = web.submit({.url = site.url("/a")}, {.max_document_size = 5}, 3);
  catch_up(web, site);
  gate.open();
  EXPECT_EQ(web.await(first).body, a_triple);
  EXPECT_EQ(web.await(second).body, a_triple);
  EXPECT_EQ(web.await(second).cache, CacheUse::shared_in_flight);
  EXPECT_EQ(web.await(first).requests + web.await(second).requests, 1);
  EXPECT_EQ(web.await(narrow).outcome, Outcome::too_large);
  EXPECT_EQ(site.count("/a"), 1);
}

TEST(Fetcher, CancellingAbortsOnlyWhatNobodyElseWaitsFor) {
  Gate gate;
  HttpServer site;
  site.route("/shared", gate.before(HttpReply::turtle(a_triple)));
  site.route("/own", {.delay = std::chrono::minutes{10}});
  Fetching web({.per_host = 2});
  std::vector<std::uint32_t> cancelled;
  for (const char* target : {"/shared", "/own", "/queued"})
    cancelled.push_back(web.submit({.url = site.url(target)}, {}, 2));
  ASSERT_TRUE(eventually([&] { return site.in_flight() == 2; }));
  const std::uint32_t kept = web.submit({.url = site.url("/shared")}, {}, 3);
  web.cancel(2);
  EXPECT_TRUE(eventually([&] { return site.in_flight() == 1; }));
  gate.open();
  EXPECT_EQ(web.await(kept).body, a_triple);
  EXPECT_EQ(site.targets().size(), 2);
  for (const std::uint32_t id : cancelled) EXPECT_FALSE(web.has_response(id));
}

TEST(Fetcher, TheSizeLimitCountsBytesAfterDecompression) {
  constexpr std::size_t limit = 300'000;
  const std::string fitting(limit, '#');
  HttpServer site;
  site.route("/plain", HttpReply::turtle(fitting));
  site.route("/packed", deflated(fitting));
  site.route("/plain+1", HttpReply::turtle(fitting + "#"));
  site.route("/packed+1", deflated(fitting + "#"));
  Fetching web;
  for (const std::string target : {"/plain", "/packed"}) {
    EXPECT_TRUE(web.get(site.url(target), {.max_document_size = limit}).body == fitting) << target;
    const Response over = web.get(site.url(target + "+1"), {.max_document_size = limit});
    EXPECT_EQ(over.outcome, Outcome::too_large) << target;
    EXPECT_THAT(over.error, HasSubstr("300000 bytes"));
    EXPECT_EQ(over.requests, 1);
  }
}

TEST(Fetcher, WhatIsUnwantedIsLeftBeforeItEnds) {
  const auto endless = [](int status, const std::string& start) {
    return HttpReply{.status = status,
                     .body = start + std::string(1'000'000, ' '),
                     .cut_after = 2 * limits::unwanted_body_bytes,
                     .linger = std::chrono::minutes{10}};
  };
  HttpServer site;
  site.route("/film", endless(200, "RIFF"));
  site.route("/error", endless(404, "Not here"));
  site.route("/announced", endless(200, a_triple));
  Fetching web;
  EXPECT_EQ(web.get(site.url("/film"), {.max_document_size = 1000}).outcome, Outcome::not_rdf);
  EXPECT_EQ(web.get(site.url("/error")).outcome, Outcome::answered);
  EXPECT_EQ(web.get(site.url("/announced"), {.max_document_size = 999'999}).outcome, Outcome::too_large);
}

TEST(Fetcher, ABodyThatIsNotInTheEncodingItClaimsIsReadAsItIs) {
  HttpServer site;
  Fetching web;
  for (const char* encoding : {"gzip", "UTF-8", "br"}) {
    site.route("/a", {.body = a_triple, .headers = {{"Content-Encoding", encoding}}});
    EXPECT_EQ(web.get(site.url("/a")).body, a_triple) << encoding;
  }
}

TEST(Fetcher, EachEncodingIsUndoneAndAStreamThatStopsEarlyIsNoticed) {
  const std::string gzip = testing::run({"gzip"}, {.input = a_triple}).out;
  const std::string zlib = deflated(a_triple).body;
  // One uncompressed block after its length, and an empty last one.
  const std::size_t brotli_head = (a_triple.size() - 1) << 4U | 1U << 20U;
  const std::string brotli = std::string{static_cast<char>(brotli_head), static_cast<char>(brotli_head >> 8U),
                                         static_cast<char>(brotli_head >> 16U)} +
                             a_triple + '\x03';
  HttpServer site;
  Fetching web;
  const auto get = [&](const std::string& encoding, const std::string& body) {
    site.route("/a", {.body = body, .headers = {{"Content-Encoding", encoding}}});
    return web.get(site.url("/a"));
  };
  for (const auto& [encoding, body] : {std::pair<std::string, std::string>{"gzip", gzip},
                                       {"deflate", zlib},
                                       {"deflate", zlib.substr(2, zlib.size() - 6)},
                                       {"br", brotli},
                                       {"zstd", testing::run({"zstd"}, {.input = a_triple}).out}}) {
    const Response whole = get(encoding, body);
    EXPECT_EQ(whole.outcome, Outcome::answered) << encoding;
    EXPECT_EQ(whole.body, a_triple) << encoding;
    const Response cut = get(encoding, body.substr(0, body.size() - 1));
    EXPECT_EQ(cut.outcome, Outcome::failed) << encoding;
    EXPECT_THAT(cut.error, HasSubstr("data is cut short")) << encoding;
  }
  EXPECT_EQ(get("gzip", gzip + gzip).body, a_triple + a_triple);
  EXPECT_EQ(get("gzip", gzip + "Notice: undefined index").error, "other bytes follow the gzip data");
}

TEST(Fetcher, TheContactIsQuotedInUserAgentAndAMailAddressIsAlsoInFrom) {
  HttpServer site(always({}));
  Fetching({.contact = "mailto:operator@example.org"}).get(site.url("/"));
  Fetching({.contact = "https://example.org/@bot :)"}).get(site.url("/"));
  EXPECT_EQ(site.requests().at(0).header("from"), "operator@example.org");
  EXPECT_EQ(site.requests().at(1).header("from"), "");
  EXPECT_THAT(site.requests().at(1).header("user-agent"), ::testing::EndsWith(R"( (https://example.org/@bot :\)))"));
}

TEST(Fetcher, ACredentialMayBeEmpty) {
  HttpServer site(always({}));
  Fetching().get(site.url("/"), {.credentials = {{site.url(), {"X-Key", ""}}}});
  EXPECT_TRUE(site.requests().at(0).headers.contains("x-key"));
}

TEST(Fetcher, NeitherAPromiseOfADocumentNorAPartOfItPassesForAllOfIt) {
  for (const int status : {202, 206}) {
    HttpServer site(always({.status = status, .body = a_triple}));
    EXPECT_EQ(Fetching().get(site.url("/")).outcome, Outcome::failed) << status;
  }
}

TEST(Fetcher, OneHeaderHasALimit) {
  HttpServer site([](const HttpRequest& request) {
    return HttpReply{.headers = {{"Filler", std::string(std::stoul(request.target.substr(1)) << 10U, 'x')}}};
  });
  Fetching web;
  EXPECT_EQ(web.get(site.url("/99")).outcome, Outcome::answered);
  EXPECT_THAT(web.get(site.url("/100")).error, HasSubstr("one of its headers exceeds"));
}

TEST(Fetcher, ATrailerChangesNoHeader) {
  HttpServer site(always({.body = "2\r\n#a\r\n0\r\nContent-Type: text/html\r\nCache-Control: max-age=3600\r\n\r\n",
                          .headers = {{"Transfer-Encoding", "chunked"}}}));
  Fetching web({.memory_cache_size = 1U << 20U});
  const Response response = web.get(site.url("/"));
  EXPECT_EQ(response.body, "#a");
  EXPECT_EQ(response.content_type, "text/turtle");
  EXPECT_EQ(web.get(site.url("/")).cache, CacheUse::none);
}

TEST(Fetcher, HeadersHaveALimit) {
  const auto with_headers = [](std::size_t kibibytes) {
    return HttpReply{.headers = {kibibytes, {"Filler", std::string(1024 - 10, 'x')}}};
  };
  HttpServer site;
  site.route("/below", with_headers(limits::header_bytes / 1024 - 1));
  site.route("/above", with_headers(limits::header_bytes / 1024));
  Fetching web;
  EXPECT_EQ(web.get(site.url("/below")).outcome, Outcome::answered);
  EXPECT_THAT(web.get(site.url("/above")).error, HasSubstr("headers exceed"));
}

TEST(Fetcher, AStalledDocumentTimesOutOnceWhileAnEndpointGetsLonger) {
  HttpServer site;
  site.route("/stalled", {.body = a_triple, .cut_after = 5, .linger = std::chrono::minutes{10}});
  site.route("/sparql", {.delay = std::chrono::milliseconds{600}});
  Fetching web({.document_timeout = 0.3});
  const Response stalled = web.get(site.url("/stalled"));
  EXPECT_EQ(stalled.outcome, Outcome::timed_out);
  EXPECT_LE(stalled.requests, 1);
  EXPECT_EQ(web.await(web.submit({.url = site.url("/sparql"), .purpose = Purpose::endpoint})).status, 200);
}

TEST(Fetcher, ACredentialGoesToItsOriginAlone) {
  HttpServer pod(always({})), other(always({}));
  Fetching web;
  const Policy policy{.credentials = {{pod.url(), {"Authorization", "Bearer secret"}}}};
  web.follow(pod.url("/private"), policy);
  web.get(other.url("/elsewhere"), policy);
  web.get(pod.url("/by-another-query"));
  std::vector<std::string> sent;
  for (const HttpRequest& request : pod.requests())
    sent.push_back(request.target + " " + request.header("authorization"));
  EXPECT_THAT(sent, ElementsAre("/robots.txt ", "/private Bearer secret", "/by-another-query "));
  EXPECT_EQ(other.requests().at(0).header("authorization"), "");
}

TEST(Fetcher, ACredentialThatCannotBeSentIsRefusedWithoutBeingQuoted) {
  HttpServer site;
  Fetching web;
  for (const Header& header :
       {Header{"Authorization", "secret\r\nX: y"}, Header{"Host", "secret"}, Header{"Bearer secret", ""}}) {
    const Response response = web.get(site.url("/"), {.credentials = {{site.url(), header}}});
    EXPECT_EQ(response.outcome, Outcome::refused);
    EXPECT_THAT(response.error, ::testing::AllOf(HasSubstr("credential"), Not(HasSubstr("secret"))));
  }
  EXPECT_EQ(site.connections(), 0);
}

TEST(Fetcher, TheGuardJudgesTheAddressHoweverItIsSpelledAndWhateverIsAskedFor) {
  HttpServer site(always({}));
  Fetching web({.guard_addresses = true});
  for (const std::string host : {"127.0.0.1", "localhost", "2130706433", "0x7f.1", "[::ffff:127.0.0.1]"}) {
    for (const Purpose purpose : {Purpose::document, Purpose::context, Purpose::endpoint}) {
      const std::string url = "http://" + host + ":" + std::to_string(site.port()) + "/";
      const Response response =
          web.await(web.submit({.url = url, .purpose = purpose, .obey_robots = purpose == Purpose::document}));
      EXPECT_EQ(response.outcome, Outcome::refused) << host;
      EXPECT_THAT(response.error, HasSubstr("is not public")) << host;
    }
  }
  EXPECT_EQ(site.connections(), 0);
}

TEST(Fetcher, NeitherARedirectNorAMirrorLeadsPastTheGuardOrTheListOfHosts) {
  HttpServer inside(always({}), "127.0.0.2"), allowed(always(HttpReply::redirect(302, inside.url("/a"))));
  for (const Settings& settings : {Settings{.guard_addresses = true, .allowed_networks = {"127.0.0.1/32"}},
                                   Settings{.only_hosts = {"127.0.0.1"}}}) {
    Fetching web(settings);
    const Response redirect = web.follow(allowed.url("/a"));
    EXPECT_EQ(redirect.status, 302);
    EXPECT_EQ(web.get(redirect.location).outcome, Outcome::refused);
    EXPECT_EQ(web.get(allowed.url("/a"), {.scope = {.mirrors = {{allowed.url(), inside.url()}}}}).outcome,
              Outcome::refused);
  }
  EXPECT_EQ(inside.connections(), 0);
}

TEST(Fetcher, AnUnusableSettingIsNamed) {
  const ScratchFolder folder;
  const std::vector<std::pair<Settings, std::string>> cases{{{.per_host = 0}, "per_host"},
                                                            {{.host_rate = -1}, "host_rate"},
                                                            {{.document_timeout = 0}, "document_timeout"},
                                                            {{.retries = limits::retries + 1}, "retries"},
                                                            {{.contact = "a\r\nb"}, "contact"},
                                                            {{.allowed_networks = {"lan"}}, "lan"},
                                                            {{.ca_file = folder.path("absent.pem")}, "absent.pem"},
                                                            {{.cache_folder = folder.write("a-file", "")}, "a-file"}};
  for (const auto& [settings, name] : cases) {
    const auto fetcher = Fetcher::start(settings, {});
    ASSERT_FALSE(fetcher) << name;
    EXPECT_THAT(fetcher.error().message, HasSubstr(name));
  }
  EXPECT_TRUE(Fetcher::start({.retries = limits::retries}, {}));
}

}  // namespace
}  // namespace wend::web
