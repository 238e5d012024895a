#include "monitoring/metrics.hpp"

#include <prometheus/counter.h>
#include <prometheus/gauge.h>
#include <prometheus/histogram.h>
#include <prometheus/registry.h>
#include <prometheus/text_serializer.h>

#include <map>
#include <mutex>
#include <vector>

#include "monitoring/families.hpp"
#include "monitoring/open_labels.hpp"
#include "monitoring/process_usage.hpp"

namespace wend::monitoring {
namespace {

using prometheus::Counter;
using prometheus::Family;
using prometheus::Gauge;
using prometheus::Histogram;
using Buckets = Histogram::BucketBoundaries;

struct Label {
  std::string name;
  std::vector<std::string> values;
};

/// The series of a family for each value of one label.
template <class Metric>
class Labelled {
 public:
  Labelled(Family<Metric>& family, const Label& label, Buckets buckets = {})
      : family_(family), label_(label.name), buckets_(std::move(buckets)) {
    for (const std::string& value : label.values) series_.emplace(value, &add(value));
  }

  Metric& operator[](std::string_view value) {
    const auto found = series_.find(value);
    return found != series_.end() ? *found->second : add("other");
  }

 private:
  Metric& add(const std::string& value) {
    if constexpr (std::is_same_v<Metric, Histogram>) {
      return family_.Add({{label_, value}}, buckets_);
    } else {
      return family_.Add({{label_, value}});
    }
  }

  Family<Metric>& family_;
  std::string label_;
  Buckets buckets_;
  std::map<std::string, Metric*, std::less<>> series_;
};

struct NodeSeries {
  Counter& documents;
  Gauge& lookups_in_flight;
  Gauge& queries;
};

/// The statuses that an operator acts on stand alone, and the others by class.
std::string status_label(unsigned status) {
  for (const unsigned notable : {401U, 403U, 404U, 429U, 503U}) {
    if (status == notable) return std::to_string(status);
  }
  return std::to_string(status / 100) + "xx";
}

void count(Counter& counter, std::uint64_t amount) { counter.Increment(static_cast<double>(amount)); }

}  // namespace

struct Metrics::Catalogue {
  Family<Counter>& counters(const char* name, const char* help) { return counter_family(registry, name, help); }
  Family<Gauge>& gauges(const char* name, const char* help) { return gauge_family(registry, name, help); }
  Family<Histogram>& histograms(const char* name, const char* help) { return histogram_family(registry, name, help); }
  Counter& counter(const char* name, const char* help) { return counters(name, help).Add({}); }
  Gauge& gauge(const char* name, const char* help) { return gauges(name, help).Add({}); }

  prometheus::Registry registry;
  const Label modes{"mode", {"exact", "paper", "adaptive"}};
  const Label verdicts{"verdict", {"adopted", "verified", "dropped"}};
  const Buckets seconds{0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 300, 900, 3600};

  Labelled<Counter> fetched{counters("wend_lookups_fetched_total", "Look-ups made, by the query's mode."), modes};
  Labelled<Counter> pruned{
      counters("wend_lookups_pruned_total", "Look-ups never made, by the reason."),
      {"reason", {"vocabulary", "summary", "chance", "bypass", "audit", "incoming_links", "far_end", "duplicate"}}};
  Labelled<Histogram> recall{
      histograms("wend_estimated_recall_ratio", "Share of its rows that an answer believes it has."),
      modes,
      {0.5, 0.7, 0.8, 0.85, 0.9, 0.925, 0.95, 0.975, 0.99, 0.999, 1}};
  Histogram& summary_size = histograms("wend_pruning_summaries_entries", "Edges or groups in a query node's summaries.")
                                .Add({}, Buckets{0, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024});
  Labelled<Counter> bypasses{counters("wend_bypasses_total", "Link bypasses that reached each verdict."), verdicts};
  Labelled<Counter> shortcuts{counters("wend_shortcuts_total", "Shortcuts that reached each verdict."), verdicts};
  const Label outcomes_of_tests{"verdict", {"adopted", "verified", "refuted", "list_is_cut", "too_costly"}};
  Labelled<Counter> link_hypotheses{
      counters("wend_incoming_link_hypotheses_total", "Hypotheses that a host lists incoming links, by last verdict."),
      outcomes_of_tests};
  Labelled<Counter> redirect_rules{counters("wend_redirect_rules_total", "Patterns of redirects, by last verdict."),
                                   {"verdict", {"verified", "refuted"}}};
  Labelled<Counter> measures{
      counters("wend_pruning_measures_total", "How often each way of saving requests was taken."),
      {"measure",
       {"constants_read", "far_end_documents", "path_lookups_pruned", "operators_deferred", "shortcut_targets",
        "rows_first", "redirects_bypassed", "facts_recalled"}}};
  Counter& audits = counter("wend_audits_total", "Recall audits run.");
  Counter& datasets_selected = counter("wend_datasets_selected_total", "Datasets kept, summed over triple patterns.");
  Counter& datasets_pruned = counter("wend_datasets_pruned_total", "Datasets ruled out, summed over triple patterns.");

  Labelled<Counter> queries{
      counters("wend_queries_total", "Queries ended, by outcome."),
      {"outcome", {"answered", "cut_short", "cancelled", "bad_query", "failed", "busy", "abandoned"}}};
  Counter& incomplete = counter("wend_queries_incomplete_total", "Answers that said that rows may be missing.");
  Labelled<Histogram> duration{histograms("wend_query_duration_seconds", "Time to a query's end."), modes, seconds};
  Labelled<Histogram> first_row{histograms("wend_query_first_row_seconds", "Time to a first row."), modes, seconds};
  Counter& rows = counter("wend_rows_total", "Rows returned.");
  Counter& guessed_rows = counter("wend_rows_guessed_total", "Rows returned that no fetched triples prove.");
  Gauge& running_queries = gauge("wend_queries_running", "Queries admitted and not yet ended.");
  Gauge& running_actors = gauge("wend_actors_running", "Actors alive in this process.");
  Gauge& lookups_waiting = gauge("wend_lookups_waiting", "Look-ups that running queries have yet to order.");
  Gauge& lookups_in_flight = gauge("wend_lookups_in_flight", "Look-ups ordered and not yet answered.");
  Gauge& rows_waiting = gauge("wend_rows_waiting", "Rows found that their clients have yet to take.");
  Gauge& query_memory = gauge("wend_query_memory_bytes", "Terms, triples and solutions that running queries hold.");

  Labelled<Counter> fetches{
      counters("wend_fetches_total", "URLs asked for, by outcome."),
      {"outcome", {"answered", "not_rdf", "disallowed", "refused", "too_large", "timed_out", "failed"}}};
  Counter& requests = counter("wend_http_requests_total", "HTTP requests sent, with retries and without robots.txt.");
  Labelled<Counter> statuses{counters("wend_http_responses_total", "Final responses from the network, by status."),
                             {"status", {"2xx", "3xx", "401", "403", "404", "429", "4xx", "503", "5xx"}}};
  Counter& bytes = counter("wend_fetched_bytes_total", "Bytes of the bodies read, after decompression.");
  Labelled<Counter> cache_hits{counters("wend_cache_hits_total", "Fetches that needed no body of their own."),
                               {"kind", {"fresh", "revalidated", "shared_in_flight"}}};

  HostMetrics by_host{registry};
  QueryLabelMetrics by_label{registry};

  Gauge& workers = gauge("wend_workers", "Workers joined.");
  Counter& workers_lost = counter("wend_workers_lost_total", "Workers that died, froze or were cut off.");
  Counter& reassigned = counter("wend_lookups_reassigned_total", "Look-ups handed to another node.");
  Counter& restarted = counter("wend_queries_restarted_total", "Queries run again after their node was lost.");
  Family<Counter>& node_documents = counters("wend_node_documents_total", "Documents that each node fetched.");
  Family<Gauge>& node_lookups = gauges("wend_node_lookups_in_flight", "Look-ups that each node is fetching.");
  Family<Gauge>& node_queries = gauges("wend_node_queries", "Queries that each node coordinates.");
  std::map<std::string, NodeSeries, std::less<>> nodes;

  Gauge& resident = gauge("process_resident_memory_bytes", "Resident memory.");
  Counter& cpu = counter("process_cpu_seconds_total", "User and system CPU time.");
  Gauge& open_descriptors = gauge("process_open_fds", "Open file descriptors.");
  Gauge& max_descriptors = gauge("process_max_fds", "The limit on open file descriptors.");

  std::mutex mutex;  ///< For `nodes` and `cpu`; a single series needs none.
};

Metrics::Metrics() : catalogue_(std::make_unique<Catalogue>()) {
  catalogue_->gauges("wend_build_info", "Always 1; the label gives the version.")
      .Add({{"version", WEND_VERSION}})
      .Set(1);
  catalogue_->gauge("process_start_time_seconds", "When the process started, in Unix time.").SetToCurrentTime();
}

Metrics::~Metrics() = default;

std::string Metrics::render() const {
  Catalogue& all = *catalogue_;
  const ProcessUsage usage = measure_process();
  all.resident.Set(usage.resident_bytes);
  all.open_descriptors.Set(usage.open_descriptors);
  all.max_descriptors.Set(usage.max_descriptors);
  {
    const std::lock_guard lock(all.mutex);
    all.cpu.Increment(usage.cpu_seconds - all.cpu.Value());
  }
  return prometheus::TextSerializer().Serialize(all.registry.Collect());
}

void Metrics::query_ended(const QueryOutcome& query) {
  Catalogue& all = *catalogue_;
  all.queries[query.outcome].Increment();
  // A refusal takes no time, and would flatter the latencies.
  if (query.outcome == "bad_query" || query.outcome == "busy") return;

  all.duration[query.mode].Observe(query.seconds);
  if (query.rows > 0) all.first_row[query.mode].Observe(query.first_row_seconds);
  if (query.outcome == "answered") {
    all.recall[query.mode].Observe(query.estimated_recall);
    all.by_label.record(query);
  }
  if (!query.complete) all.incomplete.Increment();
  count(all.rows, query.rows);
  count(all.guessed_rows, query.guessed_rows);
  count(all.audits, query.audits);
  count(all.datasets_selected, query.datasets_selected);
  count(all.datasets_pruned, query.datasets_pruned);
}

void Metrics::set_running_queries(std::size_t queries) {
  catalogue_->running_queries.Set(static_cast<double>(queries));
}

void Metrics::set_running_actors(std::size_t actors) { catalogue_->running_actors.Set(static_cast<double>(actors)); }

void Metrics::change_load(const LoadChange& change) {
  catalogue_->lookups_waiting.Increment(static_cast<double>(change.lookups_waiting));
  catalogue_->lookups_in_flight.Increment(static_cast<double>(change.lookups_in_flight));
  catalogue_->rows_waiting.Increment(static_cast<double>(change.rows_waiting));
  catalogue_->query_memory.Increment(static_cast<double>(change.bytes));
}

void Metrics::lookups_fetched(std::string_view mode, std::uint64_t lookups) {
  count(catalogue_->fetched[mode], lookups);
}

void Metrics::lookups_pruned(std::string_view reason, std::uint64_t lookups) {
  count(catalogue_->pruned[reason], lookups);
}

void Metrics::summary_size(std::uint64_t entries) { catalogue_->summary_size.Observe(static_cast<double>(entries)); }

void Metrics::link_judged(std::string_view use, std::string_view verdict) {
  (use == "bypass" ? catalogue_->bypasses : catalogue_->shortcuts)[verdict].Increment();
}

void Metrics::hypothesis_judged(std::string_view kind, std::string_view verdict) {
  (kind == "redirects" ? catalogue_->redirect_rules : catalogue_->link_hypotheses)[verdict].Increment();
}

void Metrics::measure_taken(std::string_view measure, std::uint64_t times) {
  count(catalogue_->measures[measure], times);
}

void Metrics::fetch_ended(std::string_view outcome, unsigned status, std::string_view cache, std::uint64_t requests,
                          std::uint64_t bytes) {
  Catalogue& all = *catalogue_;
  all.fetches[outcome].Increment();
  count(all.requests, requests);
  count(all.bytes, bytes);
  if (cache != "none") all.cache_hits[cache].Increment();
  if (status != 0 && requests > 0) all.statuses[cache == "revalidated" ? "3xx" : status_label(status)].Increment();
}

void Metrics::host_fetched(const HostFetch& fetch) { catalogue_->by_host.record(fetch); }

void Metrics::set_workers(std::size_t workers) { catalogue_->workers.Set(static_cast<double>(workers)); }

void Metrics::worker_lost() { catalogue_->workers_lost.Increment(); }

void Metrics::lookups_reassigned(std::uint64_t lookups) { count(catalogue_->reassigned, lookups); }

void Metrics::query_restarted() { catalogue_->restarted.Increment(); }

void Metrics::add_node(std::string_view node) {
  Catalogue& all = *catalogue_;
  const std::lock_guard lock(all.mutex);
  if (all.nodes.size() == max_nodes) return;
  const prometheus::Labels labels{{"node", std::string(node)}};
  all.nodes.emplace(
      node, NodeSeries{all.node_documents.Add(labels), all.node_lookups.Add(labels), all.node_queries.Add(labels)});
}

void Metrics::remove_node(std::string_view node) {
  Catalogue& all = *catalogue_;
  const std::lock_guard lock(all.mutex);
  const auto found = all.nodes.find(node);
  if (found == all.nodes.end()) return;
  all.node_documents.Remove(&found->second.documents);
  all.node_lookups.Remove(&found->second.lookups_in_flight);
  all.node_queries.Remove(&found->second.queries);
  all.nodes.erase(found);
}

void Metrics::node_fetched(std::string_view node, std::uint64_t documents) {
  const std::lock_guard lock(catalogue_->mutex);
  const auto found = catalogue_->nodes.find(node);
  if (found != catalogue_->nodes.end()) count(found->second.documents, documents);
}

void Metrics::set_node_lookups(std::string_view node, std::size_t lookups_in_flight) {
  const std::lock_guard lock(catalogue_->mutex);
  const auto found = catalogue_->nodes.find(node);
  if (found == catalogue_->nodes.end()) return;
  found->second.lookups_in_flight.Set(static_cast<double>(lookups_in_flight));
}

void Metrics::set_node_queries(std::string_view node, std::size_t queries) {
  const std::lock_guard lock(catalogue_->mutex);
  const auto found = catalogue_->nodes.find(node);
  if (found == catalogue_->nodes.end()) return;
  found->second.queries.Set(static_cast<double>(queries));
}

}  // namespace wend::monitoring
