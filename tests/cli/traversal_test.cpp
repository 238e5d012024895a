#include <fmt/core.h>

#include <csignal>

#include "tests/cli/program.hpp"

namespace wend::testing {
namespace {

using Traversal = ProgramTest;

TEST_F(Traversal, JoinsAcrossDocumentsAndFetchesEachOnce) {
  list({"/a", "/b", "/gone"});
  serve("/a", "<#it> :name 'alder' ; :photo </photo> . </start> :lists </b#other> .");
  serve("/b", "<#it> :name 'birch' . <#other> :name 'beech' .");
  const Answer answer = query(names);
  EXPECT_EQ(answer.status, 0) << answer.err;
  EXPECT_THAT(answer.rows(), UnorderedElementsAre("\"alder\"", "\"birch\"", "\"beech\""));
  EXPECT_THAT(server.targets(), UnorderedElementsAre("/start", "/a", "/b", "/gone"));
  EXPECT_TRUE(answer.complete());
  EXPECT_EQ(answer.figure("requests"), 4);
  EXPECT_EQ(answer.figure("rows"), 3);
}

TEST_F(Traversal, ReachDecidesWhichLinksAreFollowed) {
  serve("/start", "<> :lists </a> ; :near </far> . </other> :lists </b> .");
  const std::map<std::string, Words> fetched{{"none", {"/start"}},
                                             {"plan", {"/start", "/a"}},
                                             {"match", {"/start", "/a", "/other", "/b"}},
                                             {"all", {"/start", "/a", "/other", "/b", "/far"}}};
  for (const auto& [reach, paths] : fetched) {
    server.clear_log();
    const char* text = reach == "match" ? "SELECT ?it { ?list :lists ?it }" : names;
    EXPECT_EQ(query(text, {"--reach", reach, "--seed", server.url("/start")}).status, 0);
    EXPECT_THAT(server.targets(), ::testing::UnorderedElementsAreArray(paths)) << reach;
  }
}

TEST_F(Traversal, RelativeIrisResolveAgainstTheEndOfARedirect) {
  server.route("/old", HttpReply::redirect(303, "/new/page"));
  serve("/new/page", "<#it> :name 'moved' .");
  EXPECT_THAT(query("SELECT ?it { ?it :name ?name }", {"--seed", server.url("/old")}).rows(),
              ElementsAre("<" + server.url("/new/page#it") + ">"));
}

TEST_F(Traversal, ABrokenDocumentCostsOnlyItselfAndIsNamed) {
  list({"/a", "/error", "/dropped", "/loop", "/garbled"});
  serve("/a", "<#it> :name 'alder' .");
  server.route("/error", HttpReply::error(500));
  server.route("/dropped", HttpReply{.drop = true});
  server.route("/loop", HttpReply::redirect(302, "/loop"));
  serve("/garbled", "<#it> :name 'gorse' .\n<#it> \x1b[2J oops .");
  const Answer answer = query(names, {"--retries", "0"});
  EXPECT_EQ(answer.status, 0);
  EXPECT_THAT(answer.rows(), UnorderedElementsAre("\"alder\"", "\"gorse\""));
  EXPECT_FALSE(answer.complete());
  for (const char* path : {"/error", "/dropped", "/loop", "/garbled"})
    EXPECT_THAT(answer.err, HasSubstr(server.url(path)));
  EXPECT_THAT(answer.err, Not(HasSubstr("\x1b")));
  EXPECT_THAT(query(names, {"--retries", "0", "--quiet"}).err, IsEmpty());
}

TEST_F(Traversal, WithNoStartItFailsAndPrintsNoAnswer) {
  server.route("/start", HttpReply::error(500));
  const Answer answer = query("ASK { </start> :lists ?it }", {"--retries", "0"});
  EXPECT_EQ(answer.status, 1);
  EXPECT_THAT(answer.out, IsEmpty());
  EXPECT_THAT(answer.err, HasSubstr(server.url("/start")));
  EXPECT_FALSE(answer.complete());
}

TEST_F(Traversal, RobotsTxtDoesNotBindARedirectToWhereALinkWasForbidden) {
  server.route("/robots.txt", HttpReply{.body = "User-agent: *\nDisallow: /data"});
  list({"/data", "/id"});
  server.route("/id", HttpReply::redirect(303, "/data"));
  serve("/data", "</id#it> :name 'alder' .");
  EXPECT_THAT(query(names).rows(), ElementsAre("\"alder\""));
  EXPECT_EQ(server.count("/data"), 1);
}

TEST_F(Traversal, RobotsTxtIsObeyedUnlessIgnored) {
  list({"/private"});
  serve("/private", "<#it> :name 'privet' .");
  server.route("/robots.txt", HttpReply{.content_type = "text/plain", .body = "User-agent: *\nDisallow: /private\n"});
  EXPECT_THAT(query(names).rows(), IsEmpty());
  EXPECT_THAT(query(names, {"--ignore-robots"}).rows(), ElementsAre("\"privet\""));
}

TEST_F(Traversal, AHeaderGoesToItsOriginOnly) {
  HttpServer other({}, "127.0.0.2");
  list({"/moved"});
  server.route("/moved", HttpReply::redirect(302, other.url("/there")));
  const std::string header = server.url() + "=Authorization: Bearer a=b:c";
  for (const Words& options :
       {Words{"--header", header}, Words{"--header-file", folder.write("headers", "# Mine\r\n" + header + "\r\n")},
        Words{"--header-file", folder.write("cr", "# Mine\r" + header + "\r")}}) {
    server.clear_log();
    EXPECT_THAT(query(names, options).err, Not(HasSubstr("Bearer")));
    EXPECT_EQ(server.requests().back().header("authorization"), "Bearer a=b:c");
  }
  ASSERT_EQ(other.count("/there"), 3);
  for (const HttpRequest& request : other.requests()) EXPECT_THAT(request.header("authorization"), IsEmpty());
}

TEST_F(Traversal, PerHostMayBeBelowOrAboveTheDefault) {
  Words paths;
  for (int i = 0; i < 20; ++i) {
    server.route(paths.emplace_back(fmt::format("/{}", i)), document("", for_ever));
  }
  list(paths);
  for (const std::size_t limit : {2, 20}) {
    ASSERT_TRUE(eventually([&] { return server.in_flight() == 0; }));
    server.clear_log();
    const Process program(query_command(names, {"--per-host", std::to_string(limit)}));
    EXPECT_TRUE(eventually([&] { return server.in_flight() >= limit; }));
    EXPECT_EQ(server.peak_in_flight(), limit);
  }
}

TEST_F(Traversal, TheCacheSparesASecondRunItsRequests) {
  HttpReply fresh = document("<> :lists <#it> . <#it> :name 'kept' .");
  fresh.headers = {{"Cache-Control", "max-age=3600"}};
  server.route("/start", fresh);
  for (int i = 0; i < 2; ++i)
    EXPECT_THAT(query(names, {"--cache", folder.path("cache")}).rows(), ElementsAre("\"kept\""));
  EXPECT_EQ(server.count("/start"), 1);
}

TEST_F(Traversal, RowsComeAsTheyAreFoundAndCtrlCKeepsThem) {
  list({"/a", "/slow"});
  serve("/a", "<#it> :name 'alder' .");
  server.route("/slow", document("", for_ever));
  Process program(query_command(names, {"--format", "xml"}));
  program.wait_for_line("alder");
  program.signal(SIGINT);
  const Answer answer = answer_of(program.wait());
  EXPECT_EQ(answer.status, 3);
  EXPECT_THAT(answer.out, HasSubstr("</sparql>"));
  EXPECT_EQ(answer.figure("rows"), 1);
  EXPECT_FALSE(answer.complete());
}

TEST_F(Traversal, AClosedPipeEndsTheCrawlQuietly) {
  list({"/a", "/slow"});
  serve("/a", "<#it> :name 'alder' .");
  server.route("/slow", document("", for_ever));
  for (const char* text : {endless, names}) {
    const Ended ended = run(Words{"bash", "-o", "pipefail", "-c", R"("$@" | head -n 2)", "-"} +
                            query_command(text, {"--document-timeout", "600"}));
    EXPECT_EQ(ended.status, 0);
    EXPECT_EQ(lines_of(ended.out).size(), 2);
    EXPECT_THAT(ended.err, IsEmpty());
  }
}

TEST_F(Traversal, ABodyThatBreaksOffBetweenStatementsGivesThoseBeforeAndSaysSo) {
  list({"/packed", "/plain"});
  HttpReply packed = document("<#it> :name 'Ash' .\n");
  packed.body = run({"gzip"}, {.input = packed.body}).out;
  packed.body.resize(packed.body.size() - 8);
  packed.headers = {{"Content-Encoding", "gzip"}};
  server.route("/packed", packed);
  HttpReply plain = document("<#it> :name 'Bay' .\n<#it> :name 1.5 .");
  plain.cut_after = plain.body.find("1.5") + 2;
  server.route("/plain", plain);
  const Answer answer = query(names, {"--retries", "0"});
  EXPECT_THAT(answer.rows(), UnorderedElementsAre("\"Ash\"", "\"Bay\""));
  EXPECT_THAT(answer.err, HasSubstr("/packed: the gzip data is cut short"));
  EXPECT_FALSE(answer.complete());
}

}  // namespace
}  // namespace wend::testing
