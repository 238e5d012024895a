// robots.txt, retries and pauses, on real HTTP.
#include "tests/web/fetching.hpp"
#include "web/limits.hpp"
#include "web/robots_gate.hpp"

namespace wend::web {
namespace {

const HttpReply forbids_private{.content_type = "text/plain", .body = "User-agent: wend\nDisallow: /private\n"};

TEST(Robots, OneCopyServesAllQueriesAndJudgesOnlyFollowedLinks) {
  HttpServer site(always({}));
  site.route("/robots.txt", forbids_private);
  Fetching web;
  const Response open = web.follow(site.url("/open"));
  EXPECT_EQ(open.status, 200);
  EXPECT_EQ(open.requests, 1);
  EXPECT_EQ(web.await(web.submit({.url = site.url("/private/a"), .obey_robots = true}, {}, 2)).outcome,
            Outcome::disallowed);
  EXPECT_EQ(web.get(site.url("/private/seed")).status, 200);
  EXPECT_THAT(site.targets(), ElementsAre("/open", "/private/seed"));
  EXPECT_EQ(site.count("/robots.txt"), 1);
}

TEST(Robots, AMissingFileAllowsAllAndAnUnreadableOneNothing) {
  for (const int status : {401, 403, 404, 429, 500, 503}) {
    HttpServer site(always({}));
    site.route("/robots.txt", {.status = status, .body = forbids_private.body});
    const Response response = Fetching({.retries = 0}).follow(site.url("/private"));
    EXPECT_EQ(response.outcome, status < 429 ? Outcome::answered : Outcome::failed) << status;
    EXPECT_EQ(response.error.find("robots.txt could not be read") != std::string::npos, status >= 429) << status;
  }
}

TEST(Robots, FiveRedirectsAreFollowedAndNoMore) {
  for (const unsigned hops : {limits::robots_redirects, limits::robots_redirects + 1}) {
    HttpServer site(always({})), other;
    site.route("/robots.txt", HttpReply::redirect(301, other.url("/1")));
    for (unsigned hop = 1; hop < hops; ++hop)
      other.route("/" + std::to_string(hop), HttpReply::redirect(302, std::to_string(hop + 1)));
    other.route("/" + std::to_string(hops), forbids_private);
    EXPECT_EQ(Fetching().follow(site.url("/private")).outcome,
              hops == limits::robots_redirects ? Outcome::disallowed : Outcome::answered);
  }
}

TEST(Robots, TheWholeLinesWithinTheSizeLimitCount) {
  const std::string last = "\nDisallow: /last\n";
  std::string text = forbids_private.body;
  text.resize(limits::robots_bytes - last.size() - std::string_view("Disallow: /").size(), '#');
  HttpServer site(always({}));
  site.route("/robots.txt", {.body = text + last + "Disallow: /beyond\n"});
  Fetching web;
  EXPECT_EQ(web.follow(site.url("/last"), {.max_document_size = 10}).outcome, Outcome::disallowed);
  EXPECT_EQ(web.follow(site.url("/beyond")).outcome, Outcome::answered);
}

TEST(Robots, AMirroredSiteHasItsOwnFile) {
  HttpServer mirror(always({}));
  mirror.route("/a/robots.txt", forbids_private);
  const Policy policy{
      .scope = {.mirrors = {{"http://a.test/", mirror.url("/a/")}, {"http://b.test/", mirror.url("/b/")}},
                .only_hosts = {"127.0.0.1"}}};
  Fetching web;
  EXPECT_EQ(web.follow("http://a.test/private", policy).outcome, Outcome::disallowed);
  EXPECT_EQ(web.follow("http://b.test/private", policy).outcome, Outcome::answered);
}

TEST(Robots, AQueryThatLeavesDoesNotStrandAnotherThatWaitsForTheSameFile) {
  Gate gate;
  HttpServer site(always({}));
  site.route("/robots.txt", gate.before(forbids_private));
  Fetching web;
  web.submit({.url = site.url("/a"), .obey_robots = true}, {}, 1);
  ASSERT_TRUE(eventually([&] { return site.in_flight() == 1; }));
  const std::uint32_t staying = web.submit({.url = site.url("/b"), .obey_robots = true}, {}, 2);
  web.cancel(1);
  gate.open();
  EXPECT_EQ(web.await(staying).status, 200);
}

TEST(Robots, ACopyLastsADayAndLongerIfNoNewOneCanBeRead) {
  RobotsGate gate;
  const auto admit = [&](Instant now) {
    RobotsGate::Released released;
    const std::string url = "http://a.test/private";
    gate.admit({.policy = std::make_shared<Policy>(), .request = {.url = url}, .located = url}, now, released);
    return released;
  };
  const Instant start, expiry = start + limits::robots_lifetime;
  RobotsGate::Released first, second;
  gate.learn({admit(start).to_fetch.at(0), {.status = 200, .body = forbids_private.body}}, start, first);
  EXPECT_THAT(admit(expiry - std::chrono::seconds{1}).to_fetch, IsEmpty());
  gate.learn({admit(expiry).to_fetch.at(0), {.status = 503}}, expiry, second);
  EXPECT_EQ(second.stopped.at(0).response.outcome, Outcome::disallowed);
  EXPECT_TRUE(admit(expiry + limits::unreadable_robots_lifetime).to_fetch.at(0).for_robots);
}

TEST(Robots, TheHttpCacheKeepsACopyNoLongerThanADayEither) {
  for (const auto& [age, requests] : {std::pair{"80000", 1}, {"86400", 2}}) {
    HttpServer site(always({}));
    site.route("/robots.txt", {.headers = {{"Cache-Control", "max-age=31536000"}, {"Age", age}}});
    const ScratchFolder folder;
    for (int twice = 0; twice < 2; ++twice) Fetching({.cache_folder = folder.path()}).follow(site.url("/a"));
    EXPECT_EQ(site.count("/robots.txt"), requests);
  }
}

TEST(Retries, APassingFaultCostsNothingButARequest) {
  for (const HttpReply& fault :
       {HttpReply::error(500), HttpReply::error(503), HttpReply::error(522), HttpReply::error(429),
        HttpReply{.drop = true}, HttpReply{.body = a_triple, .cut_after = 5}}) {
    HttpServer site(in_turn({fault, HttpReply::turtle(a_triple)}));
    const Response response = Fetching().get(site.url("/a"));
    EXPECT_EQ(response.body, a_triple);
    EXPECT_EQ(response.requests, 2);
  }
}

TEST(Retries, TheyAreBoundedAndNotSpentOnAVerdict) {
  HttpServer site([](const HttpRequest& request) { return HttpReply::error(std::stoi(request.target.substr(1))); });
  Fetching web;
  EXPECT_EQ(web.get(site.url("/502")).requests, 3);
  for (const char* target : {"/400", "/403", "/404", "/501"})
    EXPECT_EQ(web.get(site.url(target)).requests, 1) << target;
  EXPECT_EQ(web.await(web.submit({.url = site.url("/500"), .purpose = Purpose::endpoint})).requests, 1);
  EXPECT_EQ(site.targets().size(), 8);
}

TEST(Retries, ABodyThatAlwaysBreaksOffIsGivenAsFarAsItCame) {
  HttpServer site(always({.body = a_triple + a_triple, .cut_after = a_triple.size()}));
  const Response response = Fetching({.retries = 1}).get(site.url("/a"));
  EXPECT_EQ(response.outcome, Outcome::failed);
  EXPECT_EQ(response.body, a_triple);
  EXPECT_THAT(response.error, Not(IsEmpty()));
}

TEST(Pauses, RetryAfterInEitherFormHoldsBackEveryQuery) {
  using Headers = decltype(HttpReply::headers);
  for (const Headers& headers :
       {Headers{{"Retry-After", "1"}},
        Headers{{"Date", "Sun, 06 Nov 1994 08:49:37 GMT"}, {"Retry-After", "Sun, 06 Nov 1994 08:49:38 GMT"}}}) {
    HttpServer site(in_turn({{.status = 429, .headers = headers}, {}}));
    Fetching web({.per_host = 1});
    const std::uint32_t first = web.submit({.url = site.url("/a")}, {}, 1),
                        second = web.submit({.url = site.url("/b")}, {}, 2);
    EXPECT_EQ(web.await(first).status, 200);
    EXPECT_EQ(web.await(second).status, 200);
    const std::vector<HttpRequest> requests = site.requests();
    ASSERT_EQ(requests.size(), 3);
    EXPECT_GE(requests[1].arrived - requests[0].arrived, std::chrono::seconds{1});
  }
}

TEST(Pauses, AnHoursRetryAfterIsObeyedButNotWaitedFor) {
  HttpServer site(always({.status = 503, .headers = {{"Retry-After", "3600"}}}));
  Fetching web;
  EXPECT_EQ(web.get(site.url("/a")).status, 503);
  EXPECT_THAT(web.get(site.url("/b")).error, HasSubstr("asked for a pause"));
  EXPECT_THAT(site.targets(), ElementsAre("/a"));
}

TEST(Pauses, ARateLimitSpacesRequests) {
  HttpServer site(always({}));
  const Instant start = Clock::now();
  Fetching({.host_rate = 20}).get_numbered(site.url("/"), 11);
  EXPECT_GE(site.requests().at(10).arrived - start, std::chrono::milliseconds{500});
}

TEST(Pauses, AHostThatKeepsFailingIsRestedAndOthersAreNot) {
  HttpServer failing(always(HttpReply::error(500))), sound(always({}));
  Fetching web;
  const std::vector<Response> responses = web.get_numbered(failing.url("/"), 1000);
  EXPECT_THAT(responses.back().error, HasSubstr("keeps failing"));
  EXPECT_LT(failing.targets().size(), 4 * limits::error_streak);
  EXPECT_EQ(web.get(sound.url("/")).status, 200);
}

TEST(Pauses, ARunOfBrokenDocumentsCostsAHostsOtherDocumentsNothing) {
  HttpServer site(
      [](const HttpRequest& request) { return HttpReply::error(request.target.starts_with("/good") ? 200 : 500); });
  Fetching web;
  web.get(site.url("/good/before"));
  EXPECT_EQ(std::ranges::count(web.get_numbered(site.url("/broken/"), 200), 500, &Response::status), 200);
  EXPECT_EQ(web.get(site.url("/good/after")).status, 200);
}

TEST(Pauses, AShortOutageCostsNoDocument) {
  for (const int status : {429, 503}) {
    std::vector<HttpReply> replies(status == 429 ? 8 : limits::error_streak + 1, HttpReply::error(status));
    replies.emplace_back();
    HttpServer site(in_turn(replies));
    const std::vector<Response> responses = Fetching({.retries = 5}).get_numbered(site.url("/"), 300);
    EXPECT_EQ(std::ranges::count(responses, 200, &Response::status), 300) << status;
  }
}

}  // namespace
}  // namespace wend::web
