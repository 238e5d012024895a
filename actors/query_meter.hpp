#pragma once

#include <string>
#include <string_view>
#include "monitoring/metrics.hpp"
#include "protocol/messages.hpp"

namespace wend::actors {

void record_fetch(monitoring::Metrics& metrics, const web::Response& response, std::uint64_t bytes);

/// Keeps the metrics in step with the figures of one query. What it has added to a gauge it takes back at its end.
class QueryMeter {
 public:
  QueryMeter(monitoring::Metrics& metrics, std::string label) : metrics_(metrics), label_(std::move(label)) {}
  QueryMeter(const QueryMeter&) = delete;
  QueryMeter& operator=(const QueryMeter&) = delete;
  ~QueryMeter();

  void update(const protocol::Stats& stats, const protocol::Load& load);
  /// The query is run again, and its figures start from nothing.
  void restart();
  /// A query that is never told its ending counts as abandoned.
  void end(protocol::Ending ending);

 private:
  void update_gauges(std::uint64_t in_flight, const protocol::Load& load);
  void count_links(const std::vector<heuristics::LinkReport>& links);

  monitoring::Metrics& metrics_;
  std::string label_;
  std::string_view outcome_ = "abandoned";
  protocol::Stats stats_;
  protocol::Load load_;
  std::uint64_t fetched_ = 0;
};

}  // namespace wend::actors
