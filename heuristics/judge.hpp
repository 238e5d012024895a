#pragma once

#include <array>
#include <map>
#include <vector>
#include "heuristics/settings.hpp"
#include "heuristics/summary.hpp"

namespace wend::heuristics {

/// The two summaries of a query node, and the part of the paper's Algorithm 2 that reads them.
class Judge {
 public:
  explicit Judge(const Settings& settings)
      : settings_(settings), results_(settings.summary_size), no_results_(settings.summary_size) {}

  void learn(const Outcome& outcome, Random& random);
  /// Whether to make the look-ups below a resource.
  Judgement judge(const Resource& resource, double delta, Random& random) const;

  /// The edges that tell the summaries apart best.
  [[nodiscard]] std::vector<Trait> traits() const;
  [[nodiscard]] std::size_t size() const { return results_.edges().size() + no_results_.edges().size(); }

 private:
  /// How many resources have had an edge since it came into a summary. The summaries' own weights cannot be compared:
  /// an edge that one lacks may have been evicted from it. Arrays have no results first, and then results.
  struct Tally {
    std::array<std::uint64_t, 2> with_edge{}, before{};
  };
  struct Count {
    double with_edge = 0, resources = 0;
    /// Smoothed, so that it is never 0.
    [[nodiscard]] double share() const { return (with_edge + 1) / (resources + 2); }
  };

  [[nodiscard]] Count count(const Tally& tally, bool results) const;
  /// Whether the edge is RATIO times as common among the resources with that outcome as among the others. One that
  /// marks no results must also be all but absent from the results.
  [[nodiscard]] bool marks(const Tally& tally, bool results) const;
  /// Whether nearly all results have one edge that marks them, so that a resource without it is like no results.
  [[nodiscard]] bool results_share_a_mark() const;

  Settings settings_;
  Summary results_, no_results_;
  std::map<Edge, Tally> tallies_;  ///< For the edges of both.
  bool has_forgotten_ = false;
};

}  // namespace wend::heuristics
