#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <functional>
#include <optional>
#include <set>
#include <vector>
#include "heuristics/link_structures.hpp"
#include "heuristics/pruner_host.hpp"
#include "heuristics/random.hpp"
#include "heuristics/report.hpp"

namespace wend::heuristics {

/// The paper's link bypass. Where a predicate joins two query nodes in nearly all results, it is followed in place of
/// the nodes between, and the rows that come of it are guesses. A random share of its cases is explored the long way
/// too, and it is dropped when too few of their rows agree. A query has one bypass at a time.
class Bypass {
 public:
  Bypass(const PruningTask& task, const ContextGraph& graph, const LinkStructures& links);

  /// Adopts a bypass if the link structures show one, drives the checks on, and judges them. The evaluation is idle.
  void review(const std::function<void(ContextId)>& fetch, const std::function<void(NodeId, TermId)>& look_up);
  /// Offers it a row that hangs on `context`. True if a guess stands in for that look-up.
  bool intercepts(ContextId context, const ContextPath& above, RowView row);
  /// A guess hangs on this IRI. It is looked up only if what is known gives the guess no row.
  void wanted(const evaluation::Wanted& wanted);
  /// A guess has given this row. Returns the context to credit if the row counts as found, and else `no_context`.
  ContextId predicted(std::uint32_t guess, RowView values);
  /// Fetched triples prove this row. Returns whether it had counted as found already, as a guess.
  bool proven(const ContextPath& path, RowView values);
  /// Raises the number of checked cases by half, picking them at random. Does nothing while a check is open.
  void check_more();
  /// The crawl is at its end. A bypass that has had too few checks is dropped.
  void close();

  /// Whether rows that arrive at the node may be bypassed some day.
  [[nodiscard]] bool may_skip(NodeId node) const;
  /// Whether a bypass leads to the node, or may once there is more evidence.
  [[nodiscard]] bool may_lead_to(NodeId to) const;
  /// Whether it has given the evaluation work since the last call.
  bool take_new_work() { return std::exchange(has_new_work_, false); }
  /// Whether a bypass was dropped since the last call, so that what it intercepted must be explored.
  bool take_dropped() { return std::exchange(dropped_, false); }
  [[nodiscard]] bool has_just_dropped() const { return dropped_; }

  /// How many of the guesses that stand are expected to be right.
  [[nodiscard]] double right_guesses() const;
  /// The rows that the unchecked cases are expected to hide, plus so many standard deviations.
  [[nodiscard]] double hidden_rows(double deviations = 0) const;
  /// The guesses that were neither proven nor refuted.
  [[nodiscard]] evaluation::RowBatch guesses() const;
  [[nodiscard]] const std::vector<LinkReport>& reports() const { return reports_; }

 private:
  /// One resource at the node where the bypass starts, with the rows predicted for it. A *check* is a case that is also
  /// explored the long way.
  struct Case {
    ContextId context = 0;
    bool is_check = false;
    std::set<rdf::Position> predictions;
  };
  struct Attempt {
    NodeLink link;
    NodeId skipped = 0;
    std::uint32_t first_guess = 0;  ///< The number of its first case. Lower ones belong to bypasses that were dropped.
    std::vector<Case> cases;
    boost::unordered_flat_map<ContextId, std::uint32_t> case_of;
    std::vector<std::uint32_t> open_checks;
    std::vector<std::pair<std::uint32_t, evaluation::Start>> wants;
    std::uint64_t checks = 0, unproven = 0, missed = 0;
    std::uint64_t proven_anyway = 0;  ///< Rows of unchecked cases that were not predicted, and are proven all the same.
    std::size_t rows_at_recount = 0;
  };
  enum class RowState : std::uint8_t { predicted, counted, proven };

  void adopt();
  void judge_checks(const std::function<void(ContextId)>& fetch);
  /// Whether enough checked rows agree, with a leeway in units of the root of their number.
  [[nodiscard]] bool agrees(double leeway) const;
  [[nodiscard]] bool fails() const;
  void recount();
  void drop();
  rdf::Position number_of(RowView values);
  [[nodiscard]] bool is_explored(ContextId context) const;
  [[nodiscard]] bool is_verified() const { return attempt_ && reports_.back().verdict == Verdict::verified; }

  const PruningTask& task_;
  const ContextGraph& graph_;
  const LinkStructures& links_;
  Random random_;
  bool allowed_;
  std::optional<Attempt> attempt_;
  std::set<std::pair<NodeId, NodeId>> tried_;

  evaluation::RowSet rows_;
  std::vector<RowState> row_states_;  ///< Of each of `rows_`.
  boost::unordered_flat_map<ContextId, std::set<rdf::Position>> proven_through_;
  std::vector<LinkReport> reports_;
  std::uint32_t guesses_ = 0;
  bool has_new_work_ = false, dropped_ = false;
};

}  // namespace wend::heuristics
