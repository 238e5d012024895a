#include "cli/query/reports.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/describe/enum_to_string.hpp>
#include <sstream>

#include "base/text.hpp"
#include "base/unicode.hpp"
#include "cli/quantities.hpp"
#include "protocol/glossary.hpp"

namespace wend::cli {
namespace {

using Table = std::vector<std::vector<std::string>>;

constexpr std::size_t features_shown = 4;

template <class Enum>
std::string name_of(Enum value) {
  return boost::describe::enum_to_string(value, "");
}

std::string in_words(std::string_view code) {
  const std::string_view meaning = protocol::meaning_of(code);
  return meaning == code ? std::string(code) : fmt::format("{} ({})", meaning, code);
}

std::string section(std::string_view title, const Table& rows, std::string_view alignments) {
  return rows.empty() ? "" : fmt::format("\n{}\n{}", title, columns(rows, alignments));
}

Table lookups_table(const heuristics::Report& report) {
  Table rows{{"query node", "fetched", "pruned", "because of"}};
  for (const heuristics::NodeReport& node : report.nodes) {
    std::uint64_t pruned = 0;
    std::vector<std::string> reasons;
    for (const heuristics::Pruned& some : node.pruned) {
      pruned += some.lookups;
      reasons.push_back(fmt::format("{} {}", show_count(some.lookups), in_words(some.name())));
    }
    rows.push_back({node.node, show_count(node.fetched), show_count(pruned), reasons.empty() ? "" : reasons[0]});
    for (std::size_t i = 1; i < reasons.size(); ++i) rows.push_back({"", "", "", reasons[i]});
  }
  return rows;
}

Table features_table(const heuristics::Report& report) {
  Table rows;
  for (const heuristics::NodeReport& node : report.nodes) {
    for (std::size_t i = 0; i < std::min(node.features.size(), features_shown); ++i) {
      const heuristics::Feature& feature = node.features[i];
      rows.push_back({node.node, fmt::format("{:.0f}%", 100 * feature.with_results), "of " + show_count(feature.seen),
                      feature.text});
    }
  }
  return rows;
}

Table links_table(const heuristics::Report& report) {
  Table rows;
  for (const heuristics::LinkReport& link : report.links) {
    rows.push_back({name_of(link.use), fmt::format("{} {} {}", link.from, link.predicate, link.to),
                    name_of(link.verdict),
                    link.checked == 0 ? "" : fmt::format("{} of {} checks agreed", link.agreed, link.checked)});
  }
  return rows;
}

Table hypotheses_table(const heuristics::Report& report) {
  Table rows;
  for (const heuristics::HypothesisReport& tested : report.hypotheses) {
    rows.push_back({tested.kind, tested.subject, in_words(tested.verdict),
                    fmt::format("{} of {} checks agreed{}", tested.agreed, tested.checked,
                                tested.remembered ? ", and an earlier query's" : "")});
  }
  return rows;
}

Table measures_table(const heuristics::Report& report) {
  Table rows;
  for (const auto& [measure, times] : measures_of(report)) {
    if (times > 0) rows.push_back({show_count(times), in_words(measure)});
  }
  return rows;
}

Table steps_table(const planner::Explanation& plan) {
  Table rows;
  for (const planner::ExplainedStep& step : plan.steps) {
    std::vector<std::string> notes;
    if (!step.looks_up.empty()) notes.push_back("looks up " + step.looks_up);
    if (!step.discovers.empty()) notes.push_back("searches pods for " + step.discovers);
    if (!step.within.empty()) notes.push_back("in " + step.within);
    if (step.prunable) notes.emplace_back("may be pruned");
    if (!step.not_pruned_because.empty()) notes.push_back("not pruned: " + step.not_pruned_because);
    rows.push_back({fmt::format("{}.", rows.size() + 1), step.pattern, fmt::to_string(fmt::join(notes, ", "))});
  }
  return rows;
}

/// Empty if no dataset was considered.
Table datasets_table(const planner::Explanation& plan) {
  Table rows;
  for (const planner::ExplainedPattern& pattern : plan.patterns) {
    rows.push_back({pattern.pattern});
    for (const std::string& dataset : pattern.datasets) rows.push_back({"  + " + dataset});
    for (const planner::Removal& removal : pattern.removed) {
      for (const std::string& dataset : removal.datasets) rows.push_back({"  - " + dataset, in_words(removal.rule)});
    }
  }
  return rows.size() == plan.patterns.size() ? Table{} : rows;
}

}  // namespace

std::string columns(const Table& rows, std::string_view alignments) {
  // The last cell of a row needs no room made for it, unless it is aligned right.
  const auto padded = [&](const auto& row, std::size_t i) { return i + 1 < row.size() || alignments.at(i) == '>'; };
  std::vector<std::size_t> widths(alignments.size());
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (padded(row, i)) widths.at(i) = std::max(widths.at(i), display_width(printable(row[i])));
    }
  }
  std::string text;
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string cell = printable(row[i]);
      const std::string padding(padded(row, i) ? widths[i] - display_width(cell) : 0, ' ');
      text += alignments[i] == '>' ? fmt::format("  {}{}", padding, cell) : fmt::format("  {}{}", cell, padding);
    }
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

std::string summary_of(const protocol::Stats& stats) {
  std::string summary = show_count(stats.rows, "row");
  if (stats.guessed_rows > 0) summary += fmt::format(" ({} guessed)", show_count(stats.guessed_rows));
  if (stats.requests > 0)
    summary += fmt::format(", {}, {}", show_count(stats.requests, "request"), show_size(stats.bytes));
  if (stats.cache_hits > 0) summary += fmt::format(", {} from the cache", show_count(stats.cache_hits));
  if (stats.failed_documents > 0) summary += fmt::format(", {} failed", show_count(stats.failed_documents));
  return summary + fmt::format(", {:.2f} s", stats.seconds);
}

std::string pruning_report(const protocol::Stats& stats) {
  const heuristics::Report& report = stats.pruning;
  const std::string title =
      fmt::format("Look-ups in {} mode: estimated recall {:.1f}%, {}, random seed {}", name_of(stats.mode),
                  100 * stats.estimated_recall, show_count(report.audits, "audit"), stats.random_seed);
  Table not_pruned;
  for (const std::string& place : report.not_pruned) not_pruned.push_back({place});
  return section(title, lookups_table(report), "<>><") +
         section("Share of the resources with a feature that led to results", features_table(report), "<><<") +
         section("Links outside the query", links_table(report), "<<<<") +
         section("Hypotheses about hosts", hypotheses_table(report), "<<<<") +
         section("Other measures", measures_table(report), "><") + section("Not pruned", not_pruned, "<");
}

std::string plan_report(const planner::Explanation& plan) {
  Table starts;
  for (const std::string& iri : plan.starts) starts.push_back({iri});
  Table annotations;
  for (const auto& [node, classes] : plan.annotations) {
    annotations.push_back({node, fmt::to_string(fmt::join(classes, ", "))});
  }
  const Table datasets = datasets_table(plan);
  std::string report = fmt::format("Reach: {}\n", printable(plan.reach)) + section("Starts from", starts, "<") +
                       section("Steps", steps_table(plan), "><<") + section("Classes", annotations, "<<") +
                       section("Datasets chosen (+), and removed by a rule (-)", datasets, "<<");
  if (!datasets.empty()) report += fmt::format("\nReorganized query\n{}", printable_lines(plan.query));
  return report;
}

std::string analysis_report(const protocol::Stats& stats) {
  Table rows;
  for (const protocol::PatternCount& step : stats.diagnosis.patterns) {
    if (rows.empty()) rows.push_back({"matches", "solutions left", "after"});
    rows.push_back({step.is_triple ? show_count(step.matches) : "", show_count(step.solutions),
                    step.within.empty() ? step.pattern : fmt::format("{}  in {}", step.pattern, step.within)});
  }
  return section("What each pattern found: " + summary_of(stats), rows, ">><");
}

std::vector<std::string> diagnosis_lines(const protocol::Diagnosis& diagnosis, sparql::QueryForm form) {
  std::vector<std::string> lines;
  // To an ASK, "false" is an answer like any other.
  if (!diagnosis.emptied_by.empty() && (form != sparql::QueryForm::ask || !diagnosis.hints.empty())) {
    lines.push_back("no solution is left after " + diagnosis.emptied_by);
  }
  for (const protocol::Hint& hint : diagnosis.hints) lines.push_back("hint: " + hint.message);
  return lines;
}

std::string trace_lines(const protocol::TraceEntry& entry) {
  std::string line = fmt::format("trace: {:7.3f} s  {:>3}  {:5.0f} ms  {:>9}  {:>6} kept  {}", entry.started,
                                 entry.status == 0 ? "-" : std::to_string(entry.status), 1000 * entry.seconds,
                                 show_size(entry.bytes), show_count(entry.triples), entry.url);
  if (!entry.outcome.empty()) line += fmt::format(" ({})", entry.outcome);
  std::string lines = printable(fmt::format("{}  <- {}", line, entry.led_by)) + '\n';
  std::istringstream query(entry.query);
  while (std::getline(query, line)) lines += fmt::format("trace:     {}\n", printable(line));
  return lines;
}

std::string printable_lines(std::string_view text) {
  std::string lines;
  while (!text.empty()) {
    const std::string_view line = text.substr(0, text.find('\n'));
    lines += printable(line) + '\n';
    text.remove_prefix(std::min(line.size() + 1, text.size()));
  }
  return lines;
}

}  // namespace wend::cli
