#pragma once

#include <prometheus/counter.h>
#include <prometheus/histogram.h>
#include <prometheus/registry.h>

#include <array>
#include <mutex>

#include "monitoring/bounded_series.hpp"
#include "monitoring/metrics.hpp"

/// The metrics whose labels the web and the clients choose. What finds no room is counted under "(other)".
namespace wend::monitoring {

class HostMetrics {
 public:
  explicit HostMetrics(prometheus::Registry& registry);
  void record(const HostFetch& fetch);

 private:
  static constexpr std::array<std::string_view, 4> error_kinds{"timed_out", "failed", "429", "5xx"};
  struct Series {
    prometheus::Counter* fetches;
    prometheus::Histogram* seconds;
    std::array<prometheus::Counter*, error_kinds.size()> errors;
  };

  Series make(std::string_view host);
  void remove(const Series& series);

  prometheus::Family<prometheus::Counter>&fetches_, &errors_;
  prometheus::Family<prometheus::Histogram>& seconds_;
  Series other_;
  std::mutex mutex_;
  BoundedSeries<Series> hosts_{Metrics::host_idle_time};
};

class QueryLabelMetrics {
 public:
  explicit QueryLabelMetrics(prometheus::Registry& registry);
  void record(const QueryOutcome& query);

 private:
  struct Series {
    prometheus::Counter *queries, *seconds, *fetched, *pruned;
    prometheus::Histogram* recall;
  };

  Series make(std::string_view label, std::string_view mode);
  void remove(const Series& series);

  prometheus::Family<prometheus::Counter>&queries_, &seconds_, &fetched_, &pruned_;
  prometheus::Family<prometheus::Histogram>& recall_;
  std::mutex mutex_;
  BoundedSeries<Series> labels_{Metrics::label_idle_time};
};

}  // namespace wend::monitoring
