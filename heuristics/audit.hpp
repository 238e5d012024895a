#pragma once

#include <boost/unordered/unordered_flat_set.hpp>
#include <cstdint>
#include <deque>
#include <optional>
#include <vector>
#include "heuristics/clumps.hpp"
#include "heuristics/context_graph.hpp"
#include "heuristics/node_messages.hpp"

namespace wend::heuristics {

/// The 97% upper bound on the mean of a Poisson count. It is a little below `Audit::least_level` for a count of 0.
double poisson_bound(double count);

/// Estimates the rows that hide behind the waiting look-ups, from a random sample of them that is explored in full.
///
/// Each missing row belongs to the first context on its path that was waiting when the audit began, so none is counted
/// twice. A *find* is a drawn look-up that leads to new rows. The sample is sized by its *level*: the number of finds
/// to expect if just the allowed number of rows were missing. It grows while the outcome is in doubt.
class Audit {
 public:
  enum class Verdict : std::uint8_t { open, passed, failed };

  /// The level at which a sample with no find shows, with 97% confidence, that few enough rows are missing.
  static constexpr double least_level = 3.5;

  /// What is added to the level when an audit is repeated, since each repetition is another chance to pass by luck.
  static constexpr double second_look = 2;

  /// The share of a node's waiting look-ups in a sample. `clump` is how many rows come together behind one of them.
  static double share(double level, double clump, double allowed);

  /// `failures` are the audits of the same rows before this one.
  Audit(const ContextGraph& graph, const std::vector<Draw>& draws, const Clumps& clumps, double allowed,
        std::uint32_t failures);

  /// The next context to fetch. It may have been fetched meanwhile. None if the sample is all under way.
  std::optional<ContextId> next();
  /// A row that has passed `above` hangs on the context.
  void arrived(ContextId context, const ContextPath& above);
  /// A new row of the answer.
  void found(const ContextPath& path);
  /// `settled`: `next` has nothing, and all that it gave is read and evaluated.
  Verdict judge(double allowed, bool settled);

  /// The rows that are still missing.
  [[nodiscard]] double estimate() const;

 private:
  struct Candidate {
    ContextId context = 0;
    float level = 0, floor = 0;  ///< `level` is that at which it is drawn.
    float clump = 1;
    std::uint32_t rows = 0;
  };
  struct Tally {
    double unseen = 0;    ///< The rows that the finds stand for, behind the look-ups that were not drawn.
    double heaviest = 0;  ///< The most of those for one find.
    double beside = 0;    ///< Those of them that have turned up all the same, in documents read for other draws.
  };

  [[nodiscard]] std::optional<std::size_t> owner_of(const ContextPath& path) const;
  [[nodiscard]] Tally tally() const;
  /// Has all that waits at and below the context fetched.
  void explore(ContextId context);

  const ContextGraph& graph_;
  double allowed_, caution_, level_;
  std::vector<Candidate> candidates_;  ///< In the order of drawing.
  std::vector<std::uint32_t> rank_;    ///< By context: its place among the candidates, or `no_context`.
  std::vector<std::size_t> owners_;    ///< The candidates that have rows.
  std::size_t drawn_ = 0;
  std::uint64_t found_ = 0;
  std::uint64_t unowned_rows_ = 0;  ///< Rows that no candidate owns.
  std::deque<ContextId> below_draws_;
  boost::unordered_flat_set<ContextId> explored_;  ///< The resources of paths to which a draw has led.
};

}  // namespace wend::heuristics
