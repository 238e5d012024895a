#include <fmt/core.h>
#include <gmock/gmock.h>

#include <csignal>

#include "evaluation/remote/blank_fetch.hpp"
#include "tests/federation/endpoints.hpp"
#include "web/endpoint/pager.hpp"
#include "web/endpoint/request.hpp"

namespace wend::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::SizeIs;

constexpr const char* berths = "SELECT ?boat ?berth { ?boat :berth ?berth }";

std::string boats(std::size_t count) { return numbered(count, ":boat{0} :berth {0} ."); }

TestEndpoint::Habit always(HttpReply reply) {
  return [reply = std::move(reply)](const HttpRequest& /*request*/, TestEndpoint& /*self*/) { return reply; };
}

std::string description_of(const TestEndpoint& endpoint, std::string_view space) {
  return fmt::format(
      "@prefix void: <http://rdfs.org/ns/void#> .\n[] void:sparqlEndpoint <{}> ; void:uriSpace \"{}\" .\n",
      endpoint.url(), space);
}

void expect_cut_short(const Asked& asked, const TestEndpoint& culprit) {
  EXPECT_EQ(asked.status, 3);
  EXPECT_THAT(asked.err, HasSubstr(culprit.url()));
  EXPECT_THAT(asked.stats, HasSubstr("\"complete\":false"));
}

TEST(RowCap, AnAnnouncedOneIsOvercomeByPages) {
  const TestEndpoint endpoint(boats(30), row_cap(7, true));
  const Asked asked = ask(berths, {"--endpoint", endpoint.url()});
  EXPECT_EQ(asked.status, 0) << asked.err;
  EXPECT_THAT(asked.rows, SizeIs(30));
}

TEST(RowCap, ASilentOneIsOvercomeAlsoUnderServiceWithNoRowTwice) {
  const TestEndpoint endpoint(boats(120), row_cap(50, false));
  const Asked asked =
      ask(fmt::format("SELECT (COUNT(*) AS ?n) {{ SERVICE <{}> {{ ?boat :berth ?berth }} }}", endpoint.url()), {});
  EXPECT_EQ(asked.status, 0) << asked.err;
  EXPECT_THAT(asked.rows, ElementsAre("120"));
}

TEST(RowCap, ASilentOneIsOvercomeAtAnyNumberFromAHundredUp) {
  const TestEndpoint endpoint(boats(250), row_cap(web::least_odd_cap + 1, false));
  const Asked asked = ask(berths, {"--endpoint", endpoint.url()});
  EXPECT_EQ(asked.status, 0) << asked.err;
  EXPECT_THAT(asked.rows, SizeIs(250));
}

TEST(RowCap, AnAnswerOfAnOddSizeIsCheckedFromAHundredRowsUpAndIsNotCalledWholeIfTheCheckFails) {
  for (const auto& [rows, requests] : {std::pair{web::least_odd_cap - 1, 1}, {web::least_odd_cap + 1, 2}}) {
    const TestEndpoint endpoint(boats(rows), [](const HttpRequest& request, TestEndpoint& self) {
      const std::string query = request.parameter("query");
      return query.find("OFFSET") == std::string::npos ? self.reply(query) : HttpReply::error(500);
    });
    const Asked asked = ask(berths, {"--endpoint", endpoint.url()});
    EXPECT_EQ(asked.status, requests == 1 ? 0 : 3) << asked.err;
    EXPECT_THAT(asked.rows, SizeIs(rows));
    EXPECT_THAT(endpoint.queries(), SizeIs(requests));
  }
}

TEST(RowCap, AWholeAnswerOfARoundSizeCostsOneMoreRequest) {
  const TestEndpoint endpoint(boats(100));
  EXPECT_THAT(ask(berths, {"--endpoint", endpoint.url()}).rows, SizeIs(100));
  EXPECT_THAT(endpoint.queries(), SizeIs(2));
}

TEST(RowCap, AnAnswerOfTheSizeThatTheDescriptionStatesIsNotChecked) {
  const TestEndpoint other(boats(1));
  for (const auto& [stated, requests] : {std::pair{130, 1}, {131, 2}}) {
    const TestEndpoint endpoint(boats(130));
    const ScratchFolder folder;
    const std::string file = folder.write(
        "void.ttl",
        fmt::format("PREFIX void: <http://rdfs.org/ns/void#> [] void:sparqlEndpoint <{}> ; "
                    "void:propertyPartition [ void:property <http://example.org/berth> ; void:triples {} ] .",
                    endpoint.url(), stated));
    EXPECT_THAT(ask(berths, {"--void", file, "--endpoint", other.url()}).rows, SizeIs(130));
    EXPECT_THAT(endpoint.queries(), SizeIs(requests));
  }
}

TEST(RowCap, AnEndpointThatIgnoresOffsetIsReported) {
  const TestEndpoint endpoint(boats(120), [](const HttpRequest& /*request*/, TestEndpoint& self) {
    return self.reply(std::string(example_prefix) + berths + " LIMIT 50");
  });
  const Asked asked = ask(berths, {"--endpoint", endpoint.url()});
  expect_cut_short(asked, endpoint);
  EXPECT_THAT(asked.rows, SizeIs(50));
}

TEST(RowCap, AnAnswerAboveTheSizeOfADocumentIsFetchedInPages) {
  const TestEndpoint endpoint(boats(300));
  const Asked asked = ask(berths, {"--endpoint", endpoint.url(), "--max-document-size", "10000"});
  EXPECT_EQ(asked.status, 0) << asked.err;
  EXPECT_THAT(asked.rows, SizeIs(300));
}

TEST(ShortAnswer, EverySignOfOneIsReportedAndItsRowsAreKept) {
  const std::vector<std::function<void(HttpReply&)>> faults{
      [](HttpReply& reply) { reply.headers.emplace_back("X-SQL-State", "S1TAT"); },
      [](HttpReply& reply) { reply.status = 206; },
      [](HttpReply& reply) { reply.headers.emplace_back("Wend-Complete", "false"); },
      [](HttpReply& reply) {
        reply.headers.emplace_back("Transfer-Encoding", "chunked");
        reply.body = fmt::format("{:x}\r\n{}\r\n0\r\nWend-Complete: false\r\n\r\n", reply.body.size(), reply.body);
      },
      [](HttpReply& reply) { reply.body += "\n##  Query cancelled due to timeout during execution   ##\n"; },
      [](HttpReply& reply) { reply.body.resize(reply.body.size() / 2); },
      [](HttpReply& reply) { reply.cut_after = reply.body.size() / 2; }};
  for (const auto& fault : faults) {
    const TestEndpoint endpoint(boats(9), [&](const HttpRequest& request, TestEndpoint& self) {
      HttpReply reply = self.reply(request.parameter("query"));
      fault(reply);
      return reply;
    });
    const Asked asked = ask(berths, {"--endpoint", endpoint.url(), "--retries", "0"});
    expect_cut_short(asked, endpoint);
    EXPECT_THAT(asked.rows, ::testing::Contains(":boat0\t0"));
  }
}

TEST(ShortAnswer, AnEndpointThatFailsLosesOnlyItsOwnRows) {
  const TestEndpoint good(boats(2));
  for (const HttpReply& reply :
       {HttpReply::error(500), HttpReply::error(404),
        HttpReply{.content_type = "text/html", .body = "<html>Back soon</html>"}, HttpReply{}}) {
    const TestEndpoint bad("", always(reply));
    const Asked asked = ask(berths, {"--endpoint", good.url(), "--endpoint", bad.url()});
    expect_cut_short(asked, bad);
    EXPECT_THAT(asked.rows, SizeIs(2));
  }
}

TEST(ShortAnswer, RequestsToEndpointsCountAgainstTheBudgetOfDocuments) {
  const TestEndpoint endpoint(boats(30), row_cap(7, true));
  const Asked asked = ask(berths, {"--endpoint", endpoint.url(), "--max-documents", "3"});
  EXPECT_EQ(asked.status, 3);
  EXPECT_THAT(endpoint.queries(), SizeIs(3));
}

TEST(Probes, ADenialSparesTheEndpointButAFailureDoesNot) {
  const TestEndpoint other(":pier :length 40 .");
  const TestEndpoint without_ask(boats(2), [](const HttpRequest& request, TestEndpoint& self) {
    const std::string query = request.parameter("query");
    return query.starts_with("ASK") ? HttpReply::error(500) : self.reply(query);
  });
  const Asked asked = ask(berths, {"--endpoint", other.url(), "--endpoint", without_ask.url()});
  EXPECT_EQ(asked.status, 0) << asked.err;
  EXPECT_THAT(asked.rows, SizeIs(2));
  EXPECT_THAT(other.queries("SELECT"), IsEmpty());
  EXPECT_THAT(asked.stats, HasSubstr("\"datasets_selected\":1,\"datasets_pruned\":1"));
}

TEST(Probes, OneThatHangsDoesNotHoldUpTheQuery) {
  const TestEndpoint other("");
  const TestEndpoint slow(boats(2), [](const HttpRequest& request, TestEndpoint& self) {
    HttpReply reply = self.reply(request.parameter("query"));
    if (request.parameter("query").starts_with("ASK")) reply.delay = 2 * patience;
    return reply;
  });
  EXPECT_THAT(ask(berths, {"--endpoint", other.url(), "--endpoint", slow.url()}).rows, SizeIs(2));
}

TEST(Probes, ExplainSendsNone) {
  const TestEndpoint one("");
  const TestEndpoint two("");
  EXPECT_THAT(run_wend({"explain", "-e", "ASK { ?s a ?o }", "--endpoint", one.url(), "--endpoint", two.url()}).out,
              HasSubstr(two.url()));
  EXPECT_THAT(two.queries(), IsEmpty());
}

std::string join_of_boats(const TestEndpoint& endpoint, std::size_t count) {
  return fmt::format("SELECT * {{ VALUES ?boat {{ {} }} SERVICE <{}> {{ ?boat :berth ?berth }} }}",
                     numbered(count, ":boat{0}"), endpoint.url());
}

TEST(BoundJoin, OneBindingAboveABlockTakesASecondRequest) {
  for (const std::size_t more : {0, 1}) {
    const TestEndpoint endpoint(boats(600));
    EXPECT_THAT(ask(join_of_boats(endpoint, sparql::max_block_keys + more), {}).rows,
                SizeIs(sparql::max_block_keys + more));
    EXPECT_THAT(endpoint.queries(), SizeIs(1 + more));
  }
}

TEST(BoundJoin, ABlockIsSentOnceItHasItsBytes) {
  for (const std::size_t more : {0, 1}) {
    const TestEndpoint endpoint("");
    const std::string name(evaluation::max_block_bytes - 1 + more, 'a');
    ask(fmt::format("SELECT * {{ VALUES ?name {{ '{}' 'b' }} SERVICE <{}> {{ ?boat :name ?name }} }}", name,
                    endpoint.url()),
        {});
    EXPECT_THAT(endpoint.queries(), SizeIs(1 + more));
  }
}

TEST(BoundJoin, ABlockThatIsTooLongForAnEndpointWithoutPostIsHalved) {
  const TestEndpoint endpoint(boats(300), [](const HttpRequest& request, TestEndpoint& self) {
    if (request.method == "POST") return HttpReply::error(405);
    return request.target.size() > 3000 ? HttpReply::error(414) : self.reply(request.parameter("query"));
  });
  const Asked asked = ask(join_of_boats(endpoint, 290), {});
  EXPECT_EQ(asked.status, 0) << asked.err;
  EXPECT_THAT(asked.rows, SizeIs(290));
}

TEST(BoundJoin, EachBindingGoesOnlyToTheDatasetThatCanHoldIt) {
  const TestEndpoint fleet(":fleet :has <http://north.example/skiff>, <http://south.example/yawl> .");
  const TestEndpoint north("<http://north.example/skiff> :berth 1 .");
  const TestEndpoint south("<http://south.example/yawl> :berth 2 .");
  const ScratchFolder folder;
  const std::string file = folder.write("void.ttl", description_of(fleet, "http://example.org/") +
                                                        description_of(north, "http://north.example/") +
                                                        description_of(south, "http://south.example/"));
  EXPECT_THAT(ask("SELECT ?berth { :fleet :has ?boat . ?boat :berth ?berth }", {"--void", file}).rows,
              ElementsAre("1", "2"));
  EXPECT_THAT(north.queries("skiff"), SizeIs(1));
  EXPECT_THAT(north.queries("yawl"), IsEmpty());
}

TEST(BoundJoin, ALimitGoesToEachEndpointWithTheOffsetAdded) {
  const TestEndpoint endpoint(boats(30));
  const TestEndpoint other(boats(2));
  EXPECT_THAT(
      ask(std::string(berths) + " LIMIT 3 OFFSET 2", {"--endpoint", endpoint.url(), "--endpoint", other.url()}).rows,
      SizeIs(3));
  EXPECT_THAT(endpoint.queries("SELECT"), ElementsAre(HasSubstr("LIMIT 5")));
}

TEST(BlankNodes, ADescriptionFollowsThemToItsDepthAndSaysWhenThereAreMore) {
  for (const std::size_t more : {0, 1}) {
    const std::size_t depth = evaluation::max_described_depth + more;
    const TestEndpoint endpoint(":skiff :part " + numbered(depth, "[ :part") + "1 " + numbered(depth, "]") + ".");
    const TestEndpoint other("");
    const Asked asked =
        ask("DESCRIBE :skiff", {"--endpoint", endpoint.url(), "--endpoint", other.url(), "--format", "ntriples"});
    EXPECT_EQ(asked.status, more == 0 ? 0 : 3) << asked.err;
    EXPECT_THAT(asked.rows,
                ::testing::Contains(::testing::StartsWith("[] :part")).Times(evaluation::max_described_depth));
  }
}

TEST(Protocol, AQueryIsPostedOnceItsUrlWouldBeTooLong) {
  web::EndpointRoute route{"http://example.org/sparql"};
  const std::size_t room = web::max_get_length - (route.url + "?query=").size();
  EXPECT_THAT(web::EndpointRequest(route, std::string(room, 'a')).request().form, IsEmpty());
  EXPECT_EQ(web::EndpointRequest(route, std::string(room + 1, 'a')).request().url, route.url);
}

TEST(Protocol, AFormCarriesTheDatasetThatTheUrlNamesAlsoAfterARedirect) {
  web::EndpointRoute route{.url = "http://example.org/sparql?default-graph-uri=urn:a&key=1", .refuses_get = true};
  web::EndpointRequest request(route, "ASK{}");
  EXPECT_EQ(request.request().url, "http://example.org/sparql?key=1");
  ASSERT_TRUE(request.goes_on_after({.status = 308, .location = "/moved?key=1"}));
  EXPECT_EQ(request.request().url, "http://example.org/moved?key=1");
  EXPECT_EQ(request.request().form, "query=ASK%7B%7D&default-graph-uri=urn:a");
}

TEST(Protocol, ATemporaryRedirectToAnotherPathHoldsForOneRequest) {
  const std::string old_url = "http://example.org/sparql";
  for (const auto& [status, location, lasts] : {std::tuple{301, "http://example.org/moved", true},
                                                {302, "https://example.org/sparql", true},
                                                {302, "http://example.org/answers/1", false},
                                                {307, "http://example.org/answers/1", false}}) {
    web::EndpointRoute route{old_url};
    web::EndpointRequest request(route, "a");
    ASSERT_TRUE(request.goes_on_after({.status = static_cast<std::uint16_t>(status), .location = location}));
    EXPECT_EQ(request.request().url, std::string(location) + "?query=a");
    EXPECT_EQ(route.url, lasts ? location : old_url);
  }
}

TEST(Protocol, RedirectsAreFollowedUpToTheLimit) {
  for (const unsigned more : {0, 1}) {
    const TestEndpoint endpoint(boats(1), [more](const HttpRequest& request, TestEndpoint& self) {
      const bool arrived = request.path().size() == std::string("/sparql").size() + web::max_endpoint_redirects + more;
      return arrived ? self.reply(request.parameter("query")) : HttpReply::redirect(308, request.path() + "x");
    });
    EXPECT_EQ(ask(berths, {"--endpoint", endpoint.url()}).status, more == 0 ? 0 : 3);
  }
}

TEST(Service, AFailureFailsTheQueryUnlessItIsSilent) {
  const TestEndpoint down("", always(HttpReply::error(500)));
  const char* query = "SELECT * {{ BIND(1 AS ?one) SERVICE {} <{}> {{ ?s ?p ?o }} }}";
  for (const auto& [keyword, status, rows] : {std::tuple{"", 1, 0}, {"SILENT", 0, 1}}) {
    const Asked asked = ask(fmt::format(fmt::runtime(query), keyword, down.url()), {});
    EXPECT_EQ(asked.status, status);
    EXPECT_THAT(asked.rows, SizeIs(rows));
    EXPECT_THAT(asked.err, HasSubstr(down.url()));
  }
}

TEST(Service, ItsEndpointMayComeFromAVariable) {
  const TestEndpoint one(":skiff :berth 1 .");
  const TestEndpoint two(":yawl :berth 2 .");
  const std::string query = fmt::format(
      "SELECT ?boat {{ SERVICE ?at {{ ?boat :berth [] }} VALUES ?at {{ <{}> <{}> }} }}", one.url(), two.url());
  EXPECT_THAT(ask(query, {}).rows, ElementsAre(":skiff", ":yawl"));
}

TEST(Service, AnEndpointOutsideTheAllowedHostsIsNotContacted) {
  const TestEndpoint endpoint(boats(1));
  const Ended ended = run({built_file("wend"), "query", "-e",
                           fmt::format("ASK {{ SERVICE <{}> {{}} }}", endpoint.url()), "--only-host", "127.0.0.2"});
  EXPECT_EQ(ended.status, 1);
  EXPECT_THAT(endpoint.server.requests(), IsEmpty());
}

TEST(Hybrid, IrisOfADescribedSpaceAreAskedInOneBatchAndOthersAreDereferenced) {
  HttpServer web;
  const std::string boat = "<" + web.url("/boats/{0}") + ">";
  const TestEndpoint endpoint(numbered(41, boat + " :port <" + web.url("/port") + "> ."));
  web.route("/fleet", HttpReply::turtle(std::string(example_prefix) + numbered(41, "<> :has " + boat + " .")));
  web.route("/port", HttpReply::turtle(std::string(example_prefix) + "<> :name 'home' ."));
  web.route("/.well-known/void", HttpReply::turtle(description_of(endpoint, web.url("/boats/"))));
  const Asked asked = ask(fmt::format("SELECT ?name {{ <{}> :has/:port/:name ?name }}", web.url("/fleet")),
                          {"--void", web.url(), "--reach", "plan", "--mode", "adaptive"});
  EXPECT_THAT(asked.rows, ::testing::AllOf(SizeIs(41), ::testing::Each("\"home\"")));
  EXPECT_THAT(web.targets(), ElementsAre("/.well-known/void", "/fleet", "/port"));
  EXPECT_THAT(endpoint.queries(), SizeIs(1));
  EXPECT_THAT(asked.err, HasSubstr("nothing is pruned"));
}

TEST(Descriptions, OneThatIsAwayFailsTheQueryOrCutsItShort) {
  const HttpServer empty;
  const TestEndpoint endpoint(boats(1));
  EXPECT_EQ(ask(berths, {"--void", empty.url("/void.ttl")}).status, 1);
  const Asked asked = ask(berths, {"--void", empty.url("/void.ttl"), "--endpoint", endpoint.url()});
  EXPECT_EQ(asked.status, 3);
  EXPECT_THAT(asked.rows, SizeIs(1));
  EXPECT_THAT(asked.err, HasSubstr("/void.ttl"));
}

TEST(Descriptions, AFileWithoutAnyMakesTheAnswerIncomplete) {
  const ScratchFolder folder;
  const Asked asked = ask(berths, {"--void", folder.write("void.ttl", "")});
  EXPECT_THAT(asked.err, HasSubstr("void.ttl holds no VoID"));
  EXPECT_THAT(asked.stats, HasSubstr("\"complete\":false"));
}

TEST(Descriptions, ABadFileFailsWithItsLine) {
  const ScratchFolder folder;
  const Asked asked = ask(berths, {"--void", folder.write("void.ttl", "\n<a> <b> .")});
  EXPECT_EQ(asked.status, 1);
  EXPECT_THAT(asked.err, HasSubstr("void.ttl: line 2"));
}

TEST(Descriptions, DistrustRecoversWhatAWrongUriSpaceHides) {
  const TestEndpoint endpoint(boats(1));
  const ScratchFolder folder;
  const std::string file = folder.write("void.ttl", description_of(endpoint, "http://wrong.example/"));
  const char* query = "SELECT * { :boat0 :berth ?berth }";
  EXPECT_THAT(ask(query, {"--void", file}).rows, IsEmpty());
  EXPECT_THAT(ask(query, {"--void", file, "--distrust", "uri-spaces"}).rows, ElementsAre("0"));
}

TEST(VoidCommand, ADumpItsEndpointAndAnEndpointWithoutAggregatesGiveOneDescription) {
  const std::string turtle = boats(30) + ":boat1 a :Skiff ; :port <http://ports.example/id/1>, [ :name 'reef' ] .";
  const TestEndpoint capped(turtle, row_cap(7, true));
  const TestEndpoint plain(turtle, [](const HttpRequest& request, TestEndpoint& self) {
    const std::string query = request.parameter("query");
    return query.find("COUNT") == std::string::npos ? self.reply(query) : HttpReply::error(400);
  });
  const ScratchFolder folder;
  const std::string dump = folder.write("dump.ttl", std::string(example_prefix) + turtle);
  for (const TestEndpoint* endpoint : {&capped, &plain}) {
    const Ended of_dump = run_wend({"void", dump, "--endpoint", endpoint->url()});
    EXPECT_THAT(of_dump.out, HasSubstr("void:triples 34"));
    EXPECT_THAT(endpoint->queries(), IsEmpty());
    EXPECT_EQ(run_wend({"void", "--endpoint", endpoint->url()}).out, of_dump.out);
  }
}

TEST(VoidCommand, NothingIsWrittenForAnEndpointThatFails) {
  const TestEndpoint down("", always(HttpReply::error(500)));
  const Ended ended = run_wend({"void", "--endpoint", down.url()});
  EXPECT_EQ(ended.status, 1);
  EXPECT_THAT(ended.out, IsEmpty());
  EXPECT_EQ(run_wend({"void"}).status, 2);
}

class FederatingDaemon : public ::testing::Test {
 protected:
  void start(std::vector<std::string> options) {
    const std::uint16_t port = free_port();
    address_ = fmt::format("127.0.0.1:{}", port);
    options.insert(options.begin(), {built_file("wend"), "serve", "--listen", address_, "--http", "", "--allow-net",
                                     "127.0.0.0/8", "--only-host", "127.*"});
    daemon_.emplace(options).wait_for_port(port);
  }

  std::string address_;
  std::optional<Process> daemon_;
};

TEST_F(FederatingDaemon, ReadsItsDescriptionsOnceAndAgainOnSighupUnlessTheyAreBad) {
  const TestEndpoint before(boats(1));
  const TestEndpoint after(boats(2));
  const ScratchFolder folder;
  start({"--void", folder.write("void.ttl", description_of(before, "http://example.org/"))});
  for (const auto& [content, logged] : {std::pair{"broken", "line 1"}, {"", "could not be read"}}) {
    folder.write("void.ttl", content);
    daemon_->signal(SIGHUP);
    daemon_->wait_for_line(logged);
  }
  folder.write("void.ttl", description_of(after, "http://example.org/"));
  EXPECT_THAT(ask(berths, {"--connect", address_}).rows, SizeIs(1));
  daemon_->signal(SIGHUP);
  EXPECT_TRUE(eventually([&] { return ask(berths, {"--connect", address_}).rows.size() == 2; }));
}

TEST_F(FederatingDaemon, RemembersProbesFromOneQueryToTheNext) {
  const TestEndpoint one(boats(1));
  const TestEndpoint two("");
  start({});
  for (int twice = 0; twice < 2; ++twice) {
    EXPECT_THAT(ask(berths, {"--connect", address_, "--endpoint", one.url(), "--endpoint", two.url()}).rows, SizeIs(1));
  }
  EXPECT_THAT(two.queries(), SizeIs(1));
}

TEST(FedBench, QueriesArePlannedFromDescriptionsThatHaveOnlyPartitions) {
  const auto descriptions = shared_data("void/splendid");
  if (!descriptions) GTEST_SKIP() << "the shared data is not there";
  for (const char* name : {"CD3", "LS4"}) {
    std::vector<std::string> arguments{"explain", *shared_data(fmt::format("fedbench/{}.rq", name))};
    for (const auto& file : std::filesystem::directory_iterator(*descriptions))
      arguments.insert(arguments.end(), {"--void", file.path()});
    const Ended ended = run_wend(arguments);
    EXPECT_EQ(ended.status, 0) << ended.err;
    EXPECT_THAT(ended.out, HasSubstr("SERVICE"));
  }
}

}  // namespace
}  // namespace wend::testing
