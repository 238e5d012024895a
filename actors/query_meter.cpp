#include "actors/query_meter.hpp"

#include <algorithm>
#include <boost/describe/enum_to_string.hpp>
#include <tuple>
#include "protocol/described.hpp"
#include "protocol/query_summary.hpp"

namespace wend::actors {

namespace {

template <class Enum>
std::string_view label(Enum value) {
  return boost::describe::enum_to_string(value, "other");
}

std::int64_t change(std::uint64_t from, std::uint64_t to) { return static_cast<std::int64_t>(to - from); }

void record_measures(monitoring::Metrics& metrics, const heuristics::Report& report) {
  for (const heuristics::HypothesisReport& tested : report.hypotheses)
    metrics.hypothesis_judged(tested.kind, tested.verdict);
  for (const auto& [measure, times] : heuristics::measures_of(report)) metrics.measure_taken(measure, times);
}

}  // namespace

void record_fetch(monitoring::Metrics& metrics, const web::Response& response, std::uint64_t bytes) {
  metrics.fetch_ended(label(response.outcome), response.status, label(response.cache), response.requests, bytes);
  if (!response.host.empty())
    metrics.host_fetched({response.host, label(response.outcome), response.status, response.seconds});
}

QueryMeter::~QueryMeter() {
  update_gauges(0, {});
  // Until the end, a look-up that is pruned may still be made for another row.
  for (const heuristics::NodeReport& node : stats_.pruning.nodes) {
    for (const heuristics::Pruned& pruned : node.pruned) metrics_.lookups_pruned(pruned.name(), pruned.lookups);
    if (node.summary_size > 0) metrics_.summary_size(node.summary_size);
  }
  record_measures(metrics_, stats_.pruning);
  metrics_.query_ended({.outcome = outcome_,
                        .mode = label(stats_.mode),
                        .complete = stats_.complete,
                        .seconds = stats_.seconds,
                        .first_row_seconds = stats_.first_row_seconds,
                        .rows = stats_.rows,
                        .guessed_rows = stats_.guessed_rows,
                        .estimated_recall = stats_.estimated_recall,
                        .audits = stats_.pruning.audits,
                        .datasets_selected = stats_.datasets_selected,
                        .datasets_pruned = stats_.datasets_pruned,
                        .label = label_,
                        .lookups_fetched = fetched_,
                        .lookups_pruned = protocol::pruned_lookups(stats_)});
}

void QueryMeter::update(const protocol::Stats& stats, const protocol::Load& load) {
  update_gauges(stats.in_flight, load);
  const std::uint64_t fetched = stats.documents + stats.failed_documents;
  if (fetched > fetched_) metrics_.lookups_fetched(label(stats.mode), fetched - fetched_);
  fetched_ = fetched;
  count_links(stats.pruning.links);
  stats_ = stats;
}

void QueryMeter::restart() {
  update({.mode = stats_.mode}, {});
  metrics_.query_restarted();
}

void QueryMeter::end(protocol::Ending ending) { outcome_ = label(ending); }

void QueryMeter::update_gauges(std::uint64_t in_flight, const protocol::Load& load) {
  metrics_.change_load({.lookups_waiting = change(load_.lookups_waiting, load.lookups_waiting),
                        .lookups_in_flight = change(stats_.in_flight, in_flight),
                        .rows_waiting = change(load_.rows_waiting, load.rows_waiting),
                        .bytes = change(load_.bytes, load.bytes)});
  load_ = load;
}

void QueryMeter::count_links(const std::vector<heuristics::LinkReport>& links) {
  const std::vector<heuristics::LinkReport>& known = stats_.pruning.links;
  const auto identity = [](const heuristics::LinkReport& link) { return std::tie(link.use, link.from, link.to); };
  for (const heuristics::LinkReport& link : links) {
    const auto before = std::ranges::find(known, identity(link), identity);
    if (before == known.end()) metrics_.link_judged(label(link.use), label(heuristics::Verdict::adopted));
    if (link.verdict != (before == known.end() ? heuristics::Verdict::adopted : before->verdict)) {
      metrics_.link_judged(label(link.use), label(link.verdict));
    }
  }
}

}  // namespace wend::actors
