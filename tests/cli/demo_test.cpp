#include <boost/json/parse.hpp>
#include <csignal>
#include <filesystem>
#include <set>
#include <sstream>

#include "cli/demo/university_web.hpp"
#include "rdf/reader.hpp"
#include "tests/cli/program.hpp"

namespace wend::testing {
namespace {

using Demo = ProgramTest;
using Examples = ProgramTest;

/// What follows `label` on a line that the demo prints.
std::string announced(Process& demo, const std::string& label) {
  return demo.wait_for_line(label).substr(label.size());
}

std::string fetched_text(const std::string& url) { return run({"curl", "--silent", "--fail", url}).out; }

TEST(UniversityWeb, EveryLinkLeadsToADocumentThatRepeatsIt) {
  const std::string origin = "http://university.example";
  const cli::UniversityWeb web(1, {origin});
  std::map<std::string, int> links;
  std::set<std::string> seen{web.root()};
  for (Words waiting{web.root()}; !waiting.empty();) {
    const std::string url = waiting.back();
    waiting.pop_back();
    const auto turtle = web.document(url.substr(origin.size()));
    ASSERT_TRUE(turtle) << url;
    const auto take = [&](rdf::TermView subject, rdf::TermView predicate, rdf::TermView object) {
      if (!object.is_iri() || predicate.value.ends_with("#type")) return;
      ++links[rdf::to_ntriples(subject) + rdf::to_ntriples(predicate) + rdf::to_ntriples(object)];
      for (const rdf::TermView end : {subject, object}) {
        if (seen.emplace(end.value).second) waiting.emplace_back(end.value);
      }
    };
    ASSERT_THAT(rdf::read({.bytes = *turtle, .base = url, .name = "a.ttl", .strict = true}, take).errors, IsEmpty());
  }
  EXPECT_EQ(seen.size() + 1, web.documents()) << "all but the vocabulary";
  EXPECT_THAT(links, ::testing::Each(::testing::Pair(::testing::_, 2)));
  for (const char* path : {"", "/", "/university0", "/university2", "/university01", "/university1/department11",
                           "/university1/department1/professor30", "/university1/department1/professor1/"}) {
    EXPECT_FALSE(web.document(path)) << path;
  }
}

TEST_F(Demo, ShowsThatBothKindsOfPruningSaveRequests) {
  const Ended demo = run(wend_command({"demo", "--universities", "1"}), {}, 5 * patience);
  ASSERT_EQ(demo.status, 0) << demo.err;
  std::map<std::string, std::pair<double, double>> shares;
  for (const std::string& line : lines_of(demo.out)) {
    std::istringstream cells(line);
    std::string mode;
    std::string skipped;
    double requests = 0;
    double rows = 0;
    if (cells >> mode >> skipped >> requests >> skipped >> skipped >> rows) shares[mode] = {requests, rows};
  }
  EXPECT_EQ(shares["exact"], std::pair(100.0, 100.0)) << demo.out;
  for (const char* mode : {"paper", "adaptive"}) {
    EXPECT_LT(shares[mode].first, 75) << demo.out;
    EXPECT_GT(shares[mode].second, 85) << demo.out;
  }
  EXPECT_NE(demo.out.find("Feed the sourdough"), std::string::npos) << "a note of the pod";
}

TEST_F(Demo, TheWebAloneCountsTheRequestsToEachHost) {
  Process demo(wend_command({"demo", "--web-only", "--universities", "1", "--hosts", "2", "--latency", "5"}));
  const std::string root = announced(demo, "Web: ");
  const std::string log = announced(demo, "Requests: ");
  const Answer answer = query("BASE <" + root +
                                  "> PREFIX u: <vocabulary#> SELECT ?field { ?department u:partOf "
                                  "<university1> . ?professor u:worksFor ?department . ?professor u:field ?field }",
                              {"--per-host", "3"});
  EXPECT_EQ(answer.rows().size(), 290);
  const boost::json::value counted = boost::json::parse(fetched_text(log + "?reset"));
  EXPECT_EQ(counted.at("requests"), answer.figure("requests"));
  EXPECT_EQ(counted.at_pointer("/hosts/127.0.0.2/requests"), 150);
  EXPECT_THAT(counted.at_pointer("/hosts/127.0.0.2/peak_in_flight").as_int64(), ::testing::AnyOf(1, 2, 3));
  EXPECT_EQ(boost::json::parse(fetched_text(log)).at("requests"), 0);
  demo.signal(SIGTERM);
  EXPECT_EQ(demo.wait().status, 0);
}

TEST_F(Demo, ServesItsPageAndAnswersThroughConnect) {
  Process demo(wend_command({"demo", "--serve", "--http", "127.0.0.1:0", "--listen", "127.0.0.1:0"}));
  EXPECT_THAT(fetched_text(announced(demo, "Query page: ")), HasSubstr("<title>"));
  const std::string text = "SELECT ?university { <" + announced(demo, "Web: ") + "> ?p ?university }";
  const Answer answer = query(text, {"--connect", announced(demo, "Daemon: "), "--retries", "1"});
  EXPECT_EQ(answer.status, 0) << answer.err;
  EXPECT_EQ(answer.rows().size(), 2);
  EXPECT_THAT(answer.err, HasSubstr("--retries has no effect"));
  demo.signal(SIGTERM);
  EXPECT_EQ(demo.wait().status, 0);
}

TEST_F(Examples, ThePodGivesItsNotesUnlessDiscoveryIsOff) {
  const HttpServer pod([](const HttpRequest& request) {
    const auto file = project_file("examples/pod" + request.path());
    return std::filesystem::exists(file) ? HttpReply::turtle(read_file(file)) : HttpReply::error(404);
  });
  const std::string text = read_file(project_file("examples/pod.rq"));
  const Words options{"--mirror", "https://pod.example/=" + pod.url("/"), "--format", "csv"};
  EXPECT_THAT(query(text, options + Words{"--discover", "off"}).rows(), IsEmpty());
  EXPECT_THAT(query(text, options).rows(), ElementsAre("2024-01-08,Feed the sourdough\r", "2024-05-12,Sow the beans\r",
                                                       "2024-09-20,Pick the pears\r"));
}

TEST_F(Examples, DbpediaAndWikidataAnswerFromRecordedDocuments) {
  const auto recorded = shared_data("real-web");
  if (!recorded) GTEST_SKIP() << "The recorded documents are not here.";
  server.route("/resource/Berlin", HttpReply::turtle(read_file(*recorded / "dbpedia/Berlin.ttl")));
  server.route("/entity/Q1", HttpReply::turtle(read_file(*recorded / "wikidata/Q1.ttl")));
  const Words mirrors{"--mirror", "http://dbpedia.org/=" + server.url("/"), "--mirror",
                      "http://www.wikidata.org/=" + server.url("/")};
  EXPECT_EQ(query(read_file(project_file("examples/dbpedia.rq")), mirrors).rows().size(), 10);
  EXPECT_THAT(query(read_file(project_file("examples/wikidata.rq")), mirrors).rows(),
              ElementsAre("<http://www.wikidata.org/entity/Q36906466>\t\"universe\"@en"));
}

TEST(Install, TheInstalledProgramRunsAndItsLibraryBuildsAClient) {
  const ScratchFolder scratch;
  const std::string prefix = scratch.path("prefix");
  const auto succeeds = [&](const Words& command) {
    const Ended ended = run(command, {.folder = scratch.path()}, 5 * patience);
    EXPECT_EQ(ended.status, 0) << ended.out << ended.err;
    return ended.out;
  };
  succeeds({"cmake", "--install", built_file(""), "--prefix", prefix});
  for (const char* file : {"share/man/man1/wend.1.gz", "share/bash-completion/completions/wend",
                           "share/zsh/site-functions/_wend", "etc/wend/wend.toml", "lib/systemd/system/wend.service"}) {
    EXPECT_GT(std::filesystem::file_size(prefix + "/" + file), 0) << file;
  }
  EXPECT_THAT(read_file(prefix + "/lib/systemd/system/wend.service"), HasSubstr("ExecStart=" + prefix + "/bin/wend"));
  const std::string sanitizers = WEND_SANITIZE;
  succeeds({"cmake", "-S", prefix + "/share/doc/wend/examples/client", "-B", "client", "-G", "Ninja",
            "-DCMAKE_PREFIX_PATH=" + prefix,
            "-DCMAKE_CXX_FLAGS=" + (sanitizers.empty() ? "" : "-fsanitize=" + sanitizers)});
  succeeds({"cmake", "--build", "client"});

  Process demo({prefix + "/bin/wend", "demo", "--serve", "--http", "127.0.0.1:0", "--listen", "127.0.0.1:0"},
               {.folder = scratch.path()});
  const std::string text = "SELECT ?university { <" + announced(demo, "Web: ") + "> ?p ?university }";
  EXPECT_THAT(succeeds({scratch.path("client/client"), announced(demo, "Daemon: "), text}),
              HasSubstr("/university2\t"));
}

}  // namespace
}  // namespace wend::testing
