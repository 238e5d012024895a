// Debian's Prometheus watches a daemon and a worker under load, on the settings of deploy/compose.
#include <gmock/gmock.h>

#include <algorithm>
#include <boost/json.hpp>
#include <cmath>
#include <csignal>
#include <filesystem>
#include <set>

#include "tests/support/http_server.hpp"
#include "tests/support/process.hpp"

namespace wend::monitoring {
namespace {

namespace json = boost::json;
using testing::eventually;
using testing::Process;

std::string replaced(std::string text, const std::map<std::string, std::string>& replacements) {
  for (const auto& [from, to] : replacements) {
    for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size())
      text.replace(at, from.size(), to);
  }
  return text;
}

std::string free_address() { return "127.0.0.1:" + std::to_string(testing::free_port()); }

class Deployment : public ::testing::Test {
 protected:
  void SetUp() override {
    ASSERT_EQ(testing::run({testing::project_file("deploy/compose/make-secrets"), folder.path("secrets")}).status, 0);
    std::filesystem::copy(testing::project_file("deploy/prometheus/alerts.yml"), folder.path());
    prometheus.emplace(Command{"prometheus", "--config.file", on_loopback("prometheus.yml"), "--storage.tsdb.path",
                               folder.path("series"), "--web.listen-address", prometheus_address});
    daemon.emplace(Command{wend, "serve", "--config", on_loopback("daemon.toml"), "--allow-net", "127.0.0.0/8",
                           "--only-host", "127.*"});
    daemon->wait_for_line("listening");
    worker.emplace(Command{wend, "worker", "--config", on_loopback("worker.toml")});
    demo.emplace(Command{wend, "demo", "--web-only", "--universities", "1", "--hosts", "10"});
    const std::string line = demo->wait_for_line("Query: ");
    demo_query = folder.write("demo.rq", curl({line.substr(line.find("http"))}));
    ASSERT_TRUE(eventually([this] { return peak("wend_workers") == 1; })) << worker->err() << prometheus->err();
  }

  using Command = std::vector<std::string>;

  /// A copy of a file of deploy/compose, for this test's ports and folder, and scraping often.
  std::string on_loopback(const std::string& name) {
    return folder.write(name, replaced(testing::read_file(testing::project_file("deploy/compose/" + name)),
                                       {{"0.0.0.0:7410", http},
                                        {"wend:7410", http},
                                        {"0.0.0.0:7411", messages},
                                        {"0.0.0.0:7412", cluster},
                                        {"wend:7412", cluster},
                                        {"/run/secrets", folder.path("secrets")},
                                        {"15s", "500ms"}}));
  }

  static std::string curl(Command arguments) {
    arguments.insert(arguments.begin(), {"curl", "--silent"});
    return testing::run(arguments).out;
  }

  void ask(Command arguments) {
    arguments.insert(arguments.begin(),
                     {wend, "query", "--connect", messages, "--token-file", folder.path("secrets/token")});
    const testing::Ended ended = testing::run(arguments);
    EXPECT_EQ(ended.status, 0) << ended.err;
  }

  /// One query that reads a document twice, and one whose VoID rules a dataset out.
  void ask_of_cache_and_endpoints() {
    site.route("/lasting", {.body = "<> a <#Page> .", .headers = {{"Cache-Control", "max-age=3600"}}});
    for (int i = 0; i < 2; ++i) ask({"-e", "ASK { <" + site.url("/lasting") + "> a ?type }"});
    site.route("/sparql", {.content_type = "application/sparql-results+json",
                           .body = R"({"head": {"vars": []}, "results": {"bindings": []}})"});
    site.route("/void", testing::HttpReply::turtle(R"(@prefix void: <http://rdfs.org/ns/void#> .
      <#a> a void:Dataset ; void:sparqlEndpoint <sparql?a> ; void:vocabulary <urn:a:> .
      <#b> a void:Dataset ; void:sparqlEndpoint <sparql?b> ; void:vocabulary <urn:b:> .)"));
    ask({"--void", site.url("/void"), "-e", "SELECT * { ?s <urn:a:name> ?o }"});
  }

  void ask_past_redirects() {
    std::string list = "<> </lists> </id/0>";
    for (int i = 0; i < 60; ++i) {
      const std::string name = std::to_string(i);
      list += ", </id/" + name + ">";
      site.route("/id/" + name, {.status = 303, .headers = {{"Location", "/data/" + name}}});
      site.route("/data/" + name, testing::HttpReply::turtle("</id/" + name + "> a </Thing> ."));
    }
    site.route("/list", testing::HttpReply::turtle(list + " ."));
    ask({"--bypass-redirects", "-e", "BASE <" + site.url("/") + "> SELECT * { </list> </lists> ?it . ?it a ?type }"});
  }

  /// Before and after a scrape, so that its errors have a rate.
  void ask_of_a_failing_host() {
    site.route("/failing", {.status = 501});
    const Command query{"-e", "ASK { <" + site.url("/lasting") + "> a ?type OPTIONAL { <" + site.url("/failing") +
                                  "> a ?other } FILTER(BOUND(?other)) }"};
    ask(query);
    EXPECT_TRUE(eventually([this] { return peak("wend_host_errors_total") == 1; }));
    ask(query);
    EXPECT_TRUE(eventually([this] { return peak("wend_host_errors_total") == 2; }));
  }

  /// The greatest number that an expression has had during the test, with Grafana's variables filled in. NaN for none.
  double peak(const std::string& expression) {
    const std::string query =
        replaced(expression, {{"$instance", http}, {"$__rate_interval", "30s"}, {"$__range", "1h"}});
    const std::string text = curl({prometheus_address + "/api/v1/query", "--data-urlencode",
                                   "query=max(max_over_time((" + query + " >= 0)[10m:250ms]))"});
    json::error_code error;
    const json::value answer = json::parse(text, error);
    const json::value* value = error ? nullptr : answer.find_pointer("/data/result/0/value/1", error);
    return value == nullptr ? NAN : std::stod(json::value_to<std::string>(*value));
  }

  const std::string wend = testing::built_file("wend");
  const std::string http = free_address(), messages = free_address(), cluster = free_address(),
                    prometheus_address = free_address();
  testing::ScratchFolder folder;
  testing::HttpServer site;
  std::string demo_query;
  std::optional<Process> prometheus, daemon, worker, demo;
};

TEST_F(Deployment, EveryPanelOfTheDashboardShowsTheLoad) {
  for (const char* mode : {"adaptive", "paper", "exact"})
    ask({demo_query, "--mode", mode, "--random-seed", "1", "--label", "students"});
  ask_past_redirects();
  ask_of_cache_and_endpoints();
  ask_of_a_failing_host();
  worker->signal(SIGKILL);
  ASSERT_TRUE(eventually([this] { return peak("wend_workers_lost_total") == 1; }));

  // These depend on what pruning decides, or on the moment of a scrape.
  const std::set<std::string> may_be_zero{"Guessed rows", "Bypasses and shortcuts",      "Queries running",
                                          "Queue depths", "Look-ups in flight, by node", "Queries, by node"};
  const json::value dashboard =
      json::parse(testing::read_file(testing::project_file("deploy/grafana/dashboards/wend.json")));
  const json::array& panels = dashboard.at("panels").as_array();
  EXPECT_EQ(panels.at(0).at("title"), "Pruning");
  for (const json::value& panel : panels) {
    if (panel.at("type") == "row") continue;
    const auto title = json::value_to<std::string>(panel.at("title"));
    double most = 0;
    for (const json::value& target : panel.at("targets").as_array()) {
      const double value = peak(json::value_to<std::string>(target.at("expr")));
      EXPECT_TRUE(std::isfinite(value)) << title << " has no data for " << target.at("expr");
      most = std::max(most, value);
    }
    EXPECT_TRUE(most > 0 || may_be_zero.contains(title)) << title << " shows only zeros";
  }
  EXPECT_TRUE(eventually([this] { return peak(R"(ALERTS{alertname="WendWorkerLost", alertstate="firing"})") == 1; }));
}

}  // namespace
}  // namespace wend::monitoring
