#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <vector>

#include "query/diagnosis/report_sender.hpp"
#include "query/environment.hpp"
#include "query/row_sender.hpp"
#include "query/sources/source.hpp"

namespace wend::query {

/// One query from its text to its last event, as a plain state machine. Its coordinator hands it messages and the time.
/// It knows its sources only as `Source`.
class QueryRun {
 public:
  QueryRun(protocol::Launch launch, SharedState shared, Outbox& outbox, Time now,
           std::chrono::system_clock::time_point date);

  // After each of these, `work` must be called until it has no more to do.
  void deliver(protocol::DocumentBatch batch);
  void decided(const heuristics::Decision& decision);
  void grant(protocol::Grant grant);
  void cancel();
  /// Sends the statistics if they have changed. To be called a few times a second.
  void tick();

  /// Takes one step, which may be long: see `SlicedRun`. True if there is more to do. After an exception, `interrupt`
  /// or `fail` must be called.
  bool work(Time now);
  /// Ends the query after a step was abandoned half-way: for lack of memory if there is a `shortage`, and else because
  /// it was overdue. Nothing more is read or evaluated, but the rows found still go out.
  void interrupt(Time now, memory::Shortage shortage);
  void fail(std::string message) { finish({protocol::Ending::failed, std::move(message)}); }

  // These two may be called in the middle of a step.
  /// Whether the running step should be abandoned: the query is cancelled, or its time or its grace period is over.
  [[nodiscard]] bool is_overdue(Time now, bool is_cancelled) const;
  [[nodiscard]] const memory::Account& memory() const { return environment_.budget.memory(); }

  [[nodiscard]] bool finished() const { return phase_ == Phase::finished; }
  [[nodiscard]] protocol::Load load() const;
  /// Whether another run over the same documents would give the same rows.
  [[nodiscard]] bool repeatable() const { return repeatable_; }

 private:
  enum class Phase : std::uint8_t {
    parsing,
    loading,    ///< What planning needs: local files, descriptions of datasets, probes.
    preparing,  ///< What must precede the first row: FROM graphs, vocabularies.
    reading,    ///< The sources and the open pass of the evaluation take turns.
    sealed,     ///< Nothing more is read, and the rows that were held back are worked out.
    draining,   ///< The last rows wait for credit.
    finished,
  };

  // Each is true if there is more to do, and an error fails the query.
  Result<bool> step();
  Result<bool> parse();
  Result<bool> load_sources();
  Result<bool> prepare();
  Result<bool> read();
  Result<bool> seal();
  Result<bool> evaluate();
  bool drain();

  void plan();
  void announce_start();
  void check_budgets();
  /// Ends the reading early. The rows found still go out.
  void stop(protocol::Ending ending, Cause cause, std::string message);
  void finish(protocol::Finished finished);
  void update_stats(bool is_cut);
  [[nodiscard]] double share_found() const;
  /// Whether all sources other than `but_for` are idle.
  [[nodiscard]] bool sources_idle(const Source* but_for = nullptr) const;
  [[nodiscard]] double seconds() const { return std::chrono::duration<double>(now_ - began_).count(); }

  protocol::Grant first_credit_;
  Environment environment_;
  protocol::Stats& stats_ = environment_.stats.totals;
  Time began_, now_;
  RowSender rows_{environment_.store.dictionary, first_credit_, environment_.stats, environment_.outbox};
  ReportSender reports_{environment_, rows_};
  std::optional<RdfDataset> dataset_;
  Plan plan_;
  std::vector<std::unique_ptr<Source>> sources_;
  std::size_t sources_ready_ = 0;  ///< How many sources have finished the present phase.
  std::optional<evaluation::Evaluation> evaluation_;

  Phase phase_ = Phase::parsing;
  std::optional<protocol::Finished> stopped_;  ///< The ending of a query that was stopped.
  std::optional<Time> grace_end_;              ///< When a stopped query gives up its present phase.
  protocol::Stats reported_;
  bool diagnosed_ = false, interrupted_ = false;
  bool repeatable_ = false;
};

}  // namespace wend::query
