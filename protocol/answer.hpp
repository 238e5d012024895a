#pragma once

#include <boost/describe/enum.hpp>
#include <cstdint>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "heuristics/report.hpp"
#include "planner/explanation.hpp"
#include "protocol/causes.hpp"
#include "protocol/diagnosis.hpp"
#include "rdf/packed_terms.hpp"
#include "sparql/result_writer.hpp"

/// The events that a client gets for its query.
namespace wend::protocol {

/// The query is planned. It comes before any row; a query that is refused, or fails sooner, has none.
struct Started {
  sparql::Head head;
  planner::Explanation plan;
  bool operator==(const Started&) const = default;
};

struct Rows {
  std::uint32_t count = 0;
  rdf::PackedTerms terms;  ///< Row after row, each as wide as the head.
  bool guessed = false;

  /// Calls `visit` with the terms of each row.
  template <class Visit>
  void for_each(const Visit& visit) const {
    rdf::PackedTerms::Reader reader(terms);
    std::vector<rdf::TermView> row(count == 0 ? 0 : terms.size / count);
    for (std::uint32_t i = 0; i < count; ++i) {
      for (rdf::TermView& term : row) term = reader.next();
      visit(std::span<const rdf::TermView>(row));
    }
  }

  bool operator==(const Rows&) const = default;
};

struct Warning {
  std::string url;  ///< Of the document or endpoint; may be empty.
  std::string message;
  bool incomplete = false;  ///< It tells of something that may have cost rows.
  bool operator==(const Warning&) const = default;
};

/// A Cause as it travels. Its name is a string, so that a client may meet one that it does not know.
struct CauseReport {
  std::string name;
  bool falsifies = false;  ///< In this query it may have made rows wrong, and not only lost some.
  bool operator==(const CauseReport&) const = default;
};

/// A query's statistics so far. `--stats` writes the last ones.
struct Stats {
  std::uint64_t requests = 0;  ///< Not counting robots.txt.
  std::uint64_t documents = 0;
  std::uint64_t failed_documents = 0;
  std::uint64_t cache_hits = 0;
  std::uint64_t bytes = 0;
  std::uint64_t triples = 0;  ///< Those kept.
  std::uint64_t in_flight = 0;
  std::uint64_t rows = 0;
  std::uint64_t guessed_rows = 0;
  std::uint64_t datasets_selected = 0;  ///< Summed over the patterns.
  std::uint64_t datasets_pruned = 0;
  double seconds = 0;
  double first_row_seconds = 0;  ///< 0 until there is a row.
  bool complete = true;
  std::vector<std::string> incomplete_because;
  std::vector<CauseReport> causes;  ///< Also those that have cost nothing, as the answer has reached its LIMIT.
  double estimated_recall = 1;
  heuristics::Mode mode = heuristics::Mode::exact;
  std::uint64_t random_seed = 0;
  heuristics::Report pruning;
  Diagnosis diagnosis;

  /// Makes the answer incomplete. `falsifies` is for a query in which every lost row may leave a wrong one.
  void add_cause(Cause cause, bool falsifies = false);
  /// Lists the cause in `causes`, and leaves the answer complete.
  void note_cause(Cause cause, bool falsifies = false);
  bool operator==(const Stats&) const = default;
};

/// Sent a few times a second while the figures change.
struct Progress {
  Stats stats;
  bool operator==(const Progress&) const = default;
};

enum class Ending : std::uint8_t {
  answered,   ///< Exit status 0. The stats say whether it is complete.
  cut_short,  ///< 3: a budget ran out, or an endpoint failed or cut its answer.
  cancelled,  ///< 3.
  bad_query,  ///< 2: the query or an option.
  failed,     ///< 1.
  busy,       ///< 1: not admitted; try again after `retry_after`.
};
BOOST_DESCRIBE_ENUM(Ending, answered, cut_short, cancelled, bad_query, failed, busy)

/// The last event of every query.
struct Finished {
  Ending ending = Ending::answered;
  std::string message;  ///< Why, unless answered. That of a syntax error has several lines.
  std::uint32_t line = 0, column = 0;
  double retry_after = 0;  ///< Seconds.
  Stats stats;

  /// The end of a query that never ran.
  static Finished refusal(Ending ending, std::string message);
  /// Why the answer may be short, in one line; empty if it is complete.
  [[nodiscard]] std::string caveat() const;
  bool operator==(const Finished&) const = default;
};

using Event = std::variant<Started, Rows, Warning, Progress, Finished, Trace, Saved>;

/// How many rows of a client's credit the event uses up.
inline std::uint64_t credit_taken_by(const Event& event) {
  if (const auto* rows = std::get_if<Rows>(&event)) return rows->count;
  if (const auto* trace = std::get_if<Trace>(&event)) return trace->entries.size();
  const auto* saved = std::get_if<Saved>(&event);
  return saved != nullptr ? saved->count : 0;
}

/// No further rows are sent while so many bytes of them are on their way to the client.
inline constexpr std::uint64_t row_bytes_in_transit = std::uint64_t{1} << 20U;

/// The bytes that an event counts for against `row_bytes_in_transit`. Its receiver gives them back with a `Grant`, at
/// the latest when they come to half of that limit.
inline std::uint64_t bytes_taken_by(const Event& event) {
  if (const auto* rows = std::get_if<Rows>(&event)) return rows->terms.bytes.size();
  const auto* saved = std::get_if<Saved>(&event);
  return saved != nullptr ? saved->text.size() : 0;
}

}  // namespace wend::protocol
