#include "monitoring/open_labels.hpp"

#include <algorithm>

#include "monitoring/families.hpp"

namespace wend::monitoring {
namespace {

/// The values of a label that has no series of its own, or is empty. No host can have such a name.
constexpr std::string_view without_room = "(other)", without_label = "(none)";
constexpr double slow_seconds = 1;

/// Empty if the host is not to blame: a 404 is an answer like any other.
std::string_view error_kind_of(const HostFetch& fetch) {
  if (fetch.status == 429) return "429";
  if (fetch.status >= 500) return "5xx";
  return fetch.outcome == "timed_out" || fetch.outcome == "failed" ? fetch.outcome : "";
}

}  // namespace

HostMetrics::HostMetrics(prometheus::Registry& registry)
    : fetches_(counter_family(registry, "wend_host_fetches_total", "Fetches that needed each remote host.")),
      errors_(counter_family(registry, "wend_host_errors_total", "Those that ended in an error, by its kind.")),
      seconds_(histogram_family(registry, "wend_host_response_seconds", "From a request to the end of its response.")),
      other_(make(without_room)) {}

HostMetrics::Series HostMetrics::make(std::string_view host) {
  const prometheus::Labels labels{{"host", std::string(host)}};
  const prometheus::Histogram::BucketBoundaries buckets{0.025, 0.1, 0.25, 0.5, 1, 2.5, 10, 30, 120};
  Series series{&fetches_.Add(labels), &seconds_.Add(labels, buckets)};
  std::ranges::transform(error_kinds, series.errors.begin(), [&](std::string_view kind) {
    return &errors_.Add({{"host", std::string(host)}, {"kind", std::string(kind)}});
  });
  return series;
}

void HostMetrics::remove(const Series& series) {
  fetches_.Remove(series.fetches);
  seconds_.Remove(series.seconds);
  for (prometheus::Counter* errors : series.errors) errors_.Remove(errors);
}

void HostMetrics::record(const HostFetch& fetch) {
  const auto error =
      static_cast<std::size_t>(std::ranges::find(error_kinds, error_kind_of(fetch)) - error_kinds.begin());
  const bool has_error = error < error_kinds.size();
  // A wide crawl fills the ordinary places at once, and must not hide the hosts that an operator looks for.
  const std::size_t room =
      Metrics::max_hosts + (fetch.seconds >= slow_seconds ? Metrics::max_slow_hosts + Metrics::max_failing_hosts
                            : has_error                   ? Metrics::max_failing_hosts
                                                          : 0);
  const std::lock_guard lock(mutex_);
  const Series* own = hosts_.find(
      fetch.host, room, std::chrono::steady_clock::now(), [&] { return make(fetch.host); },
      [this](const Series& idle) { remove(idle); });
  const Series& series = own != nullptr ? *own : other_;
  series.fetches->Increment();
  if (has_error) series.errors.at(error)->Increment();
  // A refused connection takes no time, and would make the host look quick.
  if (fetch.status != 0 || fetch.outcome == "timed_out") series.seconds->Observe(fetch.seconds);
}

QueryLabelMetrics::QueryLabelMetrics(prometheus::Registry& registry)
    : queries_(counter_family(registry, "wend_label_queries_total", "Queries answered, by their label and mode.")),
      seconds_(counter_family(registry, "wend_label_query_seconds_total", "The time that they took.")),
      fetched_(counter_family(registry, "wend_label_lookups_fetched_total", "The look-ups that they made.")),
      pruned_(counter_family(registry, "wend_label_lookups_pruned_total", "The look-ups that they pruned.")),
      recall_(histogram_family(registry, "wend_label_estimated_recall_ratio", "Their estimated recall.")) {
  for (const std::string_view mode : {"exact", "paper", "adaptive"}) make(without_label, mode);
}

/// A family gives the series that it has already, if the labels are the same.
QueryLabelMetrics::Series QueryLabelMetrics::make(std::string_view label, std::string_view mode) {
  const prometheus::Labels labels{{"label", std::string(label)}, {"mode", std::string(mode)}};
  return {&queries_.Add(labels), &seconds_.Add(labels), &fetched_.Add(labels), &pruned_.Add(labels),
          &recall_.Add(labels, prometheus::Histogram::BucketBoundaries{0.8, 0.9, 0.95, 0.99})};
}

void QueryLabelMetrics::remove(const Series& series) {
  queries_.Remove(series.queries);
  seconds_.Remove(series.seconds);
  fetched_.Remove(series.fetched);
  pruned_.Remove(series.pruned);
  recall_.Remove(series.recall);
}

void QueryLabelMetrics::record(const QueryOutcome& query) {
  const std::string_view label = query.label.empty() ? without_label : query.label;
  const bool is_reserved = label == without_label || label == without_room;
  const std::lock_guard lock(mutex_);
  const Series* own = is_reserved ? nullptr
                                  : labels_.find(
                                        std::string(query.mode).append(" ").append(label), Metrics::max_labels,
                                        std::chrono::steady_clock::now(), [&] { return make(label, query.mode); },
                                        [this](const Series& idle) { remove(idle); });
  const Series series = own != nullptr ? *own : make(is_reserved ? label : without_room, query.mode);
  series.queries->Increment();
  series.seconds->Increment(query.seconds);
  series.fetched->Increment(static_cast<double>(query.lookups_fetched));
  series.pruned->Increment(static_cast<double>(query.lookups_pruned));
  series.recall->Observe(query.estimated_recall);
}

}  // namespace wend::monitoring
