#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

namespace wend::monitoring {

/// The figures of a query that has ended.
struct QueryOutcome {
  std::string_view outcome;  ///< answered, cut_short, cancelled, bad_query, failed, busy or abandoned.
  std::string_view mode;     ///< exact, paper or adaptive.
  bool complete = true;
  double seconds = 0;
  double first_row_seconds = 0;  ///< Ignored if there is no row.
  std::uint64_t rows = 0;
  std::uint64_t guessed_rows = 0;
  double estimated_recall = 1;
  std::uint64_t audits = 0;
  std::uint64_t datasets_selected = 0;
  std::uint64_t datasets_pruned = 0;
  std::string_view label;  ///< The client's, in valid UTF-8. May be empty.
  std::uint64_t lookups_fetched = 0;
  std::uint64_t lookups_pruned = 0;
};

/// How a fetch that needed the network has ended.
struct HostFetch {
  std::string_view host;     ///< With its port, unless that is the default.
  std::string_view outcome;  ///< As for `Metrics::fetch_ended`.
  unsigned status = 0;       ///< 0 if none came.
  double seconds = 0;        ///< Of its last request.
};

/// By how much the queues and the memory of a running query have grown.
struct LoadChange {
  std::int64_t lookups_waiting = 0;
  std::int64_t lookups_in_flight = 0;
  std::int64_t rows_waiting = 0;
  std::int64_t bytes = 0;
};

/// The one catalogue of metrics. Every method may be called from any thread.
///
/// Each label has a closed list of values, whose series exist from the start. A value that is not in its list is
/// counted as "other". `node`, `host` and `label` are open, and bounded by the constants below.
class Metrics {
 public:
  /// Further nodes get no series of their own.
  static constexpr std::size_t max_nodes = 1024;
  /// The first hosts get series of their own. The further places are for those with an error or a slow response, and
  /// the last for slow ones alone.
  static constexpr std::size_t max_hosts = 200, max_failing_hosts = 50, max_slow_hosts = 50;
  /// Pairs of a query's label and mode.
  static constexpr std::size_t max_labels = 200;
  /// After so long without use, a host or a label may lose its series to a new one.
  static constexpr std::chrono::minutes host_idle_time{10}, label_idle_time{60};
  /// The Content-Type of what `render` gives.
  static constexpr std::string_view content_type = "text/plain; version=0.0.4; charset=utf-8";

  Metrics();
  ~Metrics();
  Metrics(const Metrics&) = delete;
  Metrics& operator=(const Metrics&) = delete;

  /// Prometheus's text format, with the process's memory, CPU time and descriptors as they are now.
  [[nodiscard]] std::string render() const;

  // Queries.
  /// Once for every query, refused ones too.
  void query_ended(const QueryOutcome& query);
  void set_running_queries(std::size_t queries);
  void set_running_actors(std::size_t actors);
  /// Each query adds its changes, and takes them back at its end.
  void change_load(const LoadChange& change);

  // Pruning.
  /// `mode`: exact, paper or adaptive.
  void lookups_fetched(std::string_view mode, std::uint64_t lookups);
  /// `reason`: vocabulary, summary, chance, bypass, audit, incoming_links, far_end or duplicate.
  void lookups_pruned(std::string_view reason, std::uint64_t lookups);
  /// The edges or groups that one query node's summaries held at the end of a pruned query.
  void summary_size(std::uint64_t entries);
  /// `use`: bypass or shortcut. `verdict`: adopted, verified or dropped. A link counts once for each that it reaches.
  void link_judged(std::string_view use, std::string_view verdict);
  /// `kind`: incoming_links or redirects. `verdict`: adopted, verified, refuted, list_is_cut or too_costly.
  void hypothesis_judged(std::string_view kind, std::string_view verdict);
  /// `measure`: constants_read, far_end_documents, path_lookups_pruned, operators_deferred, shortcut_targets,
  /// rows_first, redirects_bypassed or facts_recalled.
  void measure_taken(std::string_view measure, std::uint64_t times);

  // The web.
  /// `outcome`: answered, not_rdf, disallowed, refused, too_large, timed_out or failed. `status` is 0 if none came.
  /// `cache`: none, fresh, revalidated or shared_in_flight. `requests` were sent for it, and `bytes` read.
  void fetch_ended(std::string_view outcome, unsigned status, std::string_view cache, std::uint64_t requests,
                   std::uint64_t bytes);
  void host_fetched(const HostFetch& fetch);

  // The cluster. The daemon is a node too.
  void set_workers(std::size_t workers);
  void worker_lost();
  void lookups_reassigned(std::uint64_t lookups);
  void query_restarted();
  /// Starts a node's series. Figures for a node that is not there are ignored, so a late one cannot bring it back.
  void add_node(std::string_view node);
  void remove_node(std::string_view node);
  void node_fetched(std::string_view node, std::uint64_t documents);
  void set_node_lookups(std::string_view node, std::size_t lookups_in_flight);
  void set_node_queries(std::string_view node, std::size_t queries);

 private:
  struct Catalogue;
  std::unique_ptr<Catalogue> catalogue_;
};

}  // namespace wend::monitoring
