#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <random>

#include "tests/web/fetching.hpp"
#include "web/cache/disk_cache.hpp"
#include "web/cache/sqlite.hpp"
#include "web/limits.hpp"

namespace wend::web {
namespace {

constexpr std::uint64_t mebibyte = 1U << 20U;
const std::string cache_file = "http-cache.sqlite";

HttpReply lasting(std::string body) {
  return {.body = std::move(body), .headers = {{"Cache-Control", "max-age=3600"}}};
}

/// The rules hold alike in memory, and on disk from one fetcher to the next.
class Caching : public ::testing::TestWithParam<std::string> {
 protected:
  Response get(const std::string& target, const Policy& policy = {}, Purpose purpose = Purpose::document) {
    if (GetParam() == "OnDisk")
      web.emplace(Settings{.retries = 0, .cache_folder = folder.path(), .cache_size = mebibyte});
    if (!web) web.emplace(Settings{.retries = 0, .memory_cache_size = mebibyte});
    Response response = web->await(web->submit({.url = site.url(target), .purpose = purpose}, policy));
    EXPECT_THAT(web->warnings(), IsEmpty());
    return response;
  }

  ScratchFolder folder;
  HttpServer site;
  std::optional<Fetching> web;
};

INSTANTIATE_TEST_SUITE_P(, Caching, ::testing::Values("InMemory", "OnDisk"),
                         [](const auto& place) { return place.param; });

TEST_P(Caching, AFreshResponseComesBackWholeWithoutARequest) {
  for (const int status : {200, 303, 404}) {
    const std::string target = "/" + std::to_string(status);
    site.route(target,
               {.status = status,
                .body = std::string("#\0 1 ", 5),
                .headers = {{"Cache-Control", "max-age=3600"}, {"Location", "/b"}, {"Link", "<m>; rel=describedby"}}});
    Response first = get(target);
    const Response second = get(target);
    first.id = second.id;
    first.requests = 0;
    first.cache = CacheUse::fresh;
    EXPECT_EQ(untimed(second), untimed(first));
    EXPECT_EQ(site.count(target), 1);
  }
}

TEST_P(Caching, TheHeadersDecideWhatIsFresh) {
  const std::string future = "Fri, 01 Jan 2100 00:00:00 GMT", past = "Sun, 06 Nov 1994 08:49:37 GMT";
  const std::vector<std::pair<decltype(HttpReply::headers), bool>> cases{
      {{{"Expires", future}}, true},
      {{{"cache-control", "Public, MAX-AGE=\"3600\""}, {"Expires", past}}, true},
      {{{"Cache-Control", "max-age=3600"}, {"Age", "100"}, {"Vary", "Accept, Authorization"}}, true},
      {{{"Cache-Control", "max-age=3600"}, {"Age", "3600"}}, false},
      {{{"Cache-Control", "max-age=3600"}, {"Date", past}}, false},
      {{{"Cache-Control", "max-age=3600"}, {"Vary", "*"}}, false},
      {{{"Cache-Control", "max-age=3600"}, {"Cache-Control", "no-cache"}}, false},
      {{{"Cache-Control", "max-age=3600, no-store"}}, false},
      {{{"Cache-Control", "max-age=3600, private"}}, false},
      {{{"Cache-Control", "max-age=3600, s-maxage=0"}}, false},
      {{{"Cache-Control", "max-age=soon"}, {"Expires", future}}, false},
      {{{"Expires", "0"}}, false},
      {{{"Expires", "Friday, 01-Jan-66 00:00:00 gmt"}}, true},
      {{{"Expires", "Fri Jan  1 00:00:00 2100"}}, true},
      {{{"Expires", "Fri, 01 Jan 2100 00:00:00 EST"}}, false},
      {{{"Expires", "21000101"}}, false},
      {{{"Last-Modified", past}}, false}};
  for (std::size_t i = 0; i < cases.size(); ++i) {
    const std::string target = "/" + std::to_string(i);
    site.route(target, {.body = a_triple, .headers = cases[i].first});
    get(target);
    EXPECT_EQ(get(target).cache == CacheUse::fresh, cases[i].second) << i;
  }
}

TEST_P(Caching, AStaleResponseIsRevalidatedAndThe304RenewsIt) {
  const std::string date = "Sun, 06 Nov 1994 08:49:37 GMT";
  site.route(
      "/a",
      in_turn(
          {{.body = a_triple, .headers = {{"ETag", "W/\"1\""}, {"Last-Modified", date}}},
           {.status = 304, .content_type = "", .headers = {{"ETag", "\"1\""}, {"Cache-Control", "max-age=3600"}}}}));
  get("/a");
  const Response revalidated = get("/a");
  EXPECT_EQ(untimed(revalidated), (Response{.id = revalidated.id,
                                            .status = 200,
                                            .content_type = "text/turtle",
                                            .body = a_triple,
                                            .requests = 1,
                                            .cache = CacheUse::revalidated}));
  EXPECT_EQ(site.requests().at(1).header("if-none-match"), "W/\"1\"");
  EXPECT_EQ(site.requests().at(1).header("if-modified-since"), date);
  EXPECT_EQ(get("/a").cache, CacheUse::fresh);
}

TEST_P(Caching, A304ReplacesTheLinksAndTheDateOfTheCopy) {
  site.route("/a",
             in_turn({{.headers = {{"ETag", "\"1\""}, {"Link", "<old>"}, {"Date", "Sun, 06 Nov 1994 08:49:37 GMT"}}},
                      {.status = 304, .headers = {{"Link", "<new>"}, {"Expires", "Sat, 01 Jan 2000 00:00:00 GMT"}}}}));
  get("/a");
  EXPECT_THAT(get("/a").headers, ElementsAre(Header{"link", "<new>"}));
  EXPECT_EQ(get("/a").cache, CacheUse::revalidated);
}

TEST_P(Caching, A304AboutAnotherTimeOfModificationConfirmsNothing) {
  site.route("/a", in_turn({{.body = "#new", .headers = {{"Last-Modified", "Sat, 01 Jan 2000 00:00:00 GMT"}}},
                            {.status = 304, .headers = {{"Last-Modified", "Sun, 06 Nov 1994 08:49:37 GMT"}}},
                            {.body = "#restored"}}));
  get("/a");
  EXPECT_EQ(get("/a").body, "#restored");
}

TEST(CacheEntry, OnlyWhatCanBeUsedAgainIsWorthStoring) {
  const auto is_stored = [](std::uint16_t status, Header field) {
    return CacheEntry::worth_storing({.response = {.status = status}, .fields = {std::move(field)}});
  };
  EXPECT_TRUE(is_stored(200, {"etag", "\"1\""}));
  EXPECT_TRUE(is_stored(302, {"cache-control", "max-age=1"}));
  EXPECT_FALSE(is_stored(302, {"etag", "\"1\""}));
  EXPECT_FALSE(is_stored(202, {"etag", "\"1\""}));
  EXPECT_FALSE(is_stored(299, {"cache-control", "max-age=1, must-understand"}));
  EXPECT_FALSE(is_stored(200, {"cache-control", "no-cache"}));
}

TEST_P(Caching, AStaleCopyNeverStandsInForWhatTheServerSaysNow) {
  site.route("/a", in_turn({{.body = "#1", .headers = {{"ETag", "\"1\""}}},
                            HttpReply::error(500),
                            {.body = "#2", .headers = {{"ETag", "\"2\""}}},
                            {.status = 304, .headers = {{"ETag", "\"3\""}}},
                            {.body = "#3"}}));
  EXPECT_EQ(get("/a").body, "#1");
  EXPECT_EQ(get("/a").status, 500);
  EXPECT_EQ(get("/a").body, "#2");
  EXPECT_EQ(get("/a").body, "#3");
  EXPECT_EQ(site.requests().back().header("if-none-match"), "");
}

TEST_P(Caching, ACutBodyAnErrorAndAnEndpointsAnswerAreNotKept) {
  site.route("/cut", {.body = a_triple, .headers = lasting("").headers, .cut_after = 5});
  site.route("/error", {.status = 503, .headers = lasting("").headers});
  site.route("/sparql", lasting("{}"));
  for (int round = 0; round < 2; ++round) {
    get("/cut");
    get("/error");
    get("/sparql", {}, Purpose::endpoint);
  }
  EXPECT_EQ(site.targets().size(), 6);
}

TEST_P(Caching, NothingIsSharedBetweenRequestsThatDifferInAcceptOrCredentials) {
  site.route("/a", [](const HttpRequest& request) {
    return lasting("#" + request.header("x-key") + request.header("accept"));
  });
  const Policy keyed{.credentials = {{site.url(), {"X-Key", "secret"}}}};
  for (int round = 0; round < 2; ++round) {
    EXPECT_THAT(get("/a", keyed).body, HasSubstr("secret"));
    EXPECT_THAT(get("/a").body, ::testing::AllOf(HasSubstr("text/turtle"), Not(HasSubstr("secret"))));
    EXPECT_THAT(get("/a", {}, Purpose::context).body, Not(HasSubstr("text/turtle")));
  }
  EXPECT_EQ(site.count("/a"), 4);
  web.reset();
  for (const auto& file : std::filesystem::directory_iterator(folder.path())) {
    EXPECT_EQ(testing::read_file(file).find("secret"), std::string::npos);
  }
}

TEST_P(Caching, ACachedBodyIsHeldToTheQuerysSizeLimit) {
  site.route("/a", lasting(a_triple));
  get("/a");
  EXPECT_EQ(get("/a", {.max_document_size = a_triple.size() - 1}).outcome, Outcome::too_large);
}

TEST_P(Caching, AFullCacheForgetsWhatWasUsedLeastRecently) {
  site.route("/a", lasting(std::string(100'000, '#')));
  for (int i = 0; i < 30; ++i) {
    get("/a?" + std::to_string(i));
    get("/a?favourite");
  }
  EXPECT_EQ(site.count("/a?favourite"), 1);
  EXPECT_EQ(get("/a?29").cache, CacheUse::fresh);
  EXPECT_EQ(get("/a?15").cache, CacheUse::none);
  web.reset();
  for (const auto& file : std::filesystem::directory_iterator(folder.path())) EXPECT_LE(file.file_size(), mebibyte);
}

TEST_P(Caching, OneResponseMayTakeAQuarterOfTheCache) {
  site.route("/below", lasting(std::string(mebibyte / limits::cache_parts - 2000, '#')));
  site.route("/above", lasting(std::string(mebibyte / limits::cache_parts, '#')));
  get("/below");
  get("/above");
  EXPECT_EQ(get("/below").cache, CacheUse::fresh);
  EXPECT_EQ(get("/above").cache, CacheUse::none);
}

TEST(DiskCache, VaryAndTheGuardAreJudgedForTheProcessThatReads) {
  const ScratchFolder folder;
  HttpServer site(always({.headers = {{"Cache-Control", "max-age=3600"}, {"Vary", "User-Agent"}}}));
  Fetching({.cache_folder = folder.path()}).get(site.url("/a"));
  EXPECT_EQ(Fetching({.guard_addresses = true, .cache_folder = folder.path()}).get(site.url("/a")).outcome,
            Outcome::refused);
  EXPECT_EQ(Fetching({.cache_folder = folder.path()}).get(site.url("/a")).cache, CacheUse::fresh);
  EXPECT_EQ(Fetching({.contact = "another", .cache_folder = folder.path()}).get(site.url("/a")).cache, CacheUse::none);
}

TEST(DiskCache, AFileOfAnotherFormatOrKindIsSetAsideWithOneWarning) {
  HttpServer site(always(lasting(a_triple)));
  const ScratchFolder newer, garbage;
  Database(newer.path(cache_file)).run("PRAGMA user_version = 99");
  garbage.write(cache_file, std::string(5000, 'x'));
  for (const auto& [folder, cause] : {std::pair(&newer, "format 99"), std::pair(&garbage, "damaged (")}) {
    Fetching web({.cache_folder = folder->path()});
    EXPECT_EQ(web.get(site.url("/a")).body, a_triple);
    EXPECT_EQ(web.get(site.url("/a")).cache, CacheUse::fresh);
    EXPECT_THAT(web.warnings(), ElementsAre(HasSubstr(cause)));
    EXPECT_TRUE(std::filesystem::exists(folder->path(cache_file + ".damaged")));
  }
}

TEST(DiskCache, ALockedFileCostsOnlyTheCache) {
  const ScratchFolder folder;
  HttpServer site(always(lasting(a_triple)));
  Fetching web({.cache_folder = folder.path()});
  web.get(site.url("/a"));
  Database other(folder.path(cache_file));
  other.run("BEGIN IMMEDIATE");
  for (const Response& response : web.get_numbered(site.url("/"), 20)) EXPECT_EQ(response.body, a_triple);
  EXPECT_THAT(web.warnings(), ElementsAre(HasSubstr("cannot be used for now")));
}

std::string body_for(unsigned key) { return std::string(key * 997 % 9000, 'a') + std::to_string(key); }

/// Reads the keys below `count`, and returns how many were there.
unsigned check_entries(DiskCache& cache, unsigned count) {
  unsigned found = 0;
  for (unsigned key = 0; key < count; ++key) {
    const auto entry = cache.find(std::to_string(key));
    EXPECT_TRUE(!entry || entry->response.body == body_for(key)) << key;
    found += entry ? 1 : 0;
  }
  return found;
}

TEST(DiskCache, NoDamageGivesAWrongBody) {
  const ScratchFolder original;
  {
    DiskCache cache(original.path(), mebibyte, [](const std::string& warning) { ADD_FAILURE() << warning; });
    for (unsigned key = 0; key < 20; ++key) cache.put(std::to_string(key), {.response = {.body = body_for(key)}});
  }
  unsigned noticed = 0;
  for (unsigned seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    std::string bytes = testing::read_file(original.path(cache_file));
    if (seed % 3 == 0) bytes.resize(1 + random() % bytes.size());
    // The first pages hold the schema and the indexes.
    const std::size_t reach = seed % 3 == 1 ? 6 * std::size_t{4096} : bytes.size();
    for (int flip = 0; flip < 30; ++flip) bytes[random() % reach] = static_cast<char>(random());
    const ScratchFolder folder;
    folder.write(cache_file, bytes);
    DiskCache cache(folder.path(), mebibyte, [&](const std::string&) { ++noticed; });
    check_entries(cache, 20);
  }
  EXPECT_GT(noticed, 30);
}

/// Starts a process that writes entries until it is killed, and returns once it has written some.
pid_t start_cache_writer(const std::string& folder, unsigned keys) {
  std::array<int, 2> ready{};
  EXPECT_EQ(pipe(ready.data()), 0);
  const pid_t parent = getpid(), child = fork();
  if (child == 0) {
    DiskCache cache(folder, mebibyte, [](const std::string&) {});
    for (unsigned i = 0; getppid() == parent; ++i) {
      cache.put(std::to_string(i % keys), {.response = {.body = body_for(i % keys)}});
      if (i == keys / 4) close(ready[1]);
    }
    _exit(0);
  }
  close(ready[1]);
  char unused = 0;
  EXPECT_EQ(read(ready[0], &unused, 1), 0);
  close(ready[0]);
  return child;
}

TEST(DiskCache, TwoProcessesThatAreKilledWhileWritingLeaveASoundFile) {
  constexpr unsigned keys = 400;
  const ScratchFolder folder;
  for (int round = 0; round < 5; ++round) {
    for (const pid_t writer : {start_cache_writer(folder.path(), keys), start_cache_writer(folder.path(), keys)}) {
      ASSERT_GT(writer, 0);
      kill(writer, SIGKILL);
      int status = 0;
      waitpid(writer, &status, 0);
      EXPECT_EQ(WTERMSIG(status), SIGKILL);
    }
    DiskCache cache(folder.path(), mebibyte, [](const std::string& warning) { ADD_FAILURE() << warning; });
    EXPECT_GT(check_entries(cache, keys), keys / 8);
    EXPECT_EQ(Database(folder.path(cache_file)).run("PRAGMA integrity_check"), "ok");
  }
  EXPECT_FALSE(std::filesystem::exists(folder.path(cache_file + ".damaged")));
}

}  // namespace
}  // namespace wend::web
