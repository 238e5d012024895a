#include "monitoring/metrics.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <thread>

#include "monitoring/bounded_series.hpp"
#include "tests/support/process.hpp"

namespace wend::monitoring {
namespace {

/// NaN if the series is not there.
double value_of(const Metrics& metrics, const std::string& series) {
  const std::string text = metrics.render();
  const std::size_t at = text.find("\n" + series + " ");
  return at == std::string::npos ? NAN : std::stod(text.substr(at + series.size() + 2));
}

TEST(Metrics, SeriesExistBeforeAnythingHappens) {
  const Metrics metrics;
  for (const char* series :
       {"wend_workers", R"(wend_lookups_pruned_total{reason="audit"})", R"(wend_queries_total{outcome="busy"})",
        R"(wend_estimated_recall_ratio_count{mode="paper"})"}) {
    EXPECT_EQ(value_of(metrics, series), 0) << series;
  }
  EXPECT_GT(value_of(metrics, "process_resident_memory_bytes"), 1e6);
  EXPECT_GE(value_of(metrics, "process_open_fds"), 3);
}

TEST(Metrics, PromtoolFindsNoFaultEvenWithAnOddNodeName) {
  Metrics metrics;
  metrics.add_node("a \"quoted\"\\\nname");
  const testing::Ended check = testing::run({"promtool", "check", "metrics"}, {.input = metrics.render()});
  EXPECT_EQ(check.status, 0) << check.out << check.err;
}

TEST(Metrics, ARefusedQueryIsCountedButNotTimed) {
  Metrics metrics;
  metrics.query_ended({.outcome = "busy", .mode = "adaptive"});
  metrics.query_ended({.outcome = "answered", .mode = "adaptive", .seconds = 2, .rows = 7, .estimated_recall = 0.75});
  EXPECT_EQ(value_of(metrics, R"(wend_queries_total{outcome="busy"})"), 1);
  EXPECT_EQ(value_of(metrics, R"(wend_query_duration_seconds_count{mode="adaptive"})"), 1);
  EXPECT_EQ(value_of(metrics, R"(wend_estimated_recall_ratio_sum{mode="adaptive"})"), 0.75);
  EXPECT_EQ(value_of(metrics, "wend_rows_total"), 7);
}

TEST(Metrics, EachQueueHasAGaugeThatSumsTheChangesOfAllQueries) {
  Metrics metrics;
  metrics.change_load({.lookups_waiting = 5, .lookups_in_flight = 2, .rows_waiting = 7, .bytes = 100});
  metrics.change_load({.lookups_waiting = -1, .lookups_in_flight = 1});
  EXPECT_EQ(value_of(metrics, "wend_lookups_waiting"), 4);
  EXPECT_EQ(value_of(metrics, "wend_lookups_in_flight"), 3);
  EXPECT_EQ(value_of(metrics, "wend_rows_waiting"), 7);
  EXPECT_EQ(value_of(metrics, "wend_query_memory_bytes"), 100);
}

TEST(Metrics, StatusesCountOnlyWhatCameFromTheNetwork) {
  Metrics metrics;
  metrics.fetch_ended("answered", 200, "fresh", 0, 10);
  metrics.fetch_ended("answered", 200, "revalidated", 1, 10);
  metrics.fetch_ended("answered", 429, "none", 3, 0);
  metrics.fetch_ended("answered", 418, "none", 1, 0);
  EXPECT_EQ(value_of(metrics, R"(wend_http_responses_total{status="2xx"})"), 0);
  for (const std::string status : {"3xx", "429", "4xx"}) {
    EXPECT_EQ(value_of(metrics, "wend_http_responses_total{status=\"" + status + "\"}"), 1) << status;
  }
  EXPECT_EQ(value_of(metrics, "wend_http_requests_total"), 5);
  EXPECT_EQ(value_of(metrics, R"(wend_cache_hits_total{kind="fresh"})"), 1);
}

TEST(Metrics, UnknownLabelValuesFromManyThreadsShareOneSeries) {
  Metrics metrics;
  {
    std::vector<std::jthread> threads(4);
    for (std::jthread& thread : threads) {
      thread = std::jthread([&] {
        for (int i = 0; i < 500; ++i) metrics.lookups_pruned(std::to_string(i), 1);
      });
    }
  }
  EXPECT_EQ(value_of(metrics, R"(wend_lookups_pruned_total{reason="other"})"), 2000);
}

TEST(Metrics, AWideCrawlFillsOnlySoManySeriesAndHidesNoSlowHost) {
  Metrics metrics;
  for (int i = 0; i < 1000; ++i) metrics.host_fetched({"quick" + std::to_string(i), "answered", 200, 0.01});
  for (int i = 0; i < 1000; ++i) metrics.host_fetched({"gone" + std::to_string(i), "failed", 0, 0});
  metrics.host_fetched({"slow", "answered", 200, 8});
  EXPECT_EQ(value_of(metrics, R"re(wend_host_fetches_total{host="(other)"})re"),
            2000 - Metrics::max_hosts - Metrics::max_failing_hosts);
  EXPECT_EQ(value_of(metrics, R"(wend_host_errors_total{host="gone0",kind="failed"})"), 1);
  EXPECT_EQ(value_of(metrics, R"(wend_host_response_seconds_sum{host="slow"})"), 8);
}

TEST(Metrics, LabelsPastTheLimitShareOneSeries) {
  Metrics metrics;
  for (std::size_t i = 0; i < Metrics::max_labels + 7; ++i) {
    metrics.query_ended({.outcome = "answered", .mode = "paper", .label = std::to_string(i), .lookups_pruned = 2});
  }
  EXPECT_EQ(value_of(metrics, R"(wend_label_lookups_pruned_total{label="0",mode="paper"})"), 2);
  EXPECT_EQ(value_of(metrics, R"re(wend_label_lookups_pruned_total{label="(other)",mode="paper"})re"), 14);
}

TEST(BoundedSeries, OnlyTheLongestIdleValueLosesItsPlace) {
  BoundedSeries<std::string> series(std::chrono::seconds(10));
  std::vector<std::string> removed;
  const auto has_place = [&](const std::string& value, int second) {
    return series.find(
               value, 2, BoundedSeries<std::string>::Time(std::chrono::seconds(second)), [&] { return value; },
               [&](const std::string& idle) { removed.push_back(idle); }) != nullptr;
  };
  EXPECT_TRUE(has_place("a", 0) && has_place("b", 1) && has_place("a", 5));
  EXPECT_FALSE(has_place("c", 10));
  EXPECT_TRUE(has_place("c", 11));
  EXPECT_FALSE(has_place("b", 12));
  EXPECT_THAT(removed, ::testing::ElementsAre("b"));
}

TEST(Metrics, ALateFigureDoesNotBringBackARemovedNode) {
  Metrics metrics;
  metrics.add_node("leaver");
  metrics.node_fetched("leaver", 5);
  metrics.set_node_lookups("leaver", 3);
  metrics.set_node_queries("leaver", 1);
  EXPECT_EQ(value_of(metrics, R"(wend_node_documents_total{node="leaver"})"), 5);
  EXPECT_EQ(value_of(metrics, R"(wend_node_lookups_in_flight{node="leaver"})"), 3);
  metrics.remove_node("leaver");
  metrics.node_fetched("leaver", 1);
  EXPECT_THAT(metrics.render(), ::testing::Not(::testing::HasSubstr("leaver")));
}

TEST(Metrics, NodesPastTheLimitGetNoSeries) {
  Metrics metrics;
  for (std::size_t node = 1; node <= Metrics::max_nodes + 1; ++node) metrics.add_node(std::to_string(node));
  EXPECT_EQ(value_of(metrics, R"(wend_node_queries{node="1024"})"), 0);
  EXPECT_TRUE(std::isnan(value_of(metrics, R"(wend_node_queries{node="1025"})")));
}

}  // namespace
}  // namespace wend::monitoring
