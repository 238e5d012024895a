#pragma once

#include <span>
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
  /// Whether the edge is RATIO times as common among the resources of one summary as among those of the other.
  [[nodiscard]] bool marks(const Edge& edge, const Summary& one, const Summary& other) const;

  /// Whether nearly all results have one edge that marks them, so that a resource without it is like no results.
  [[nodiscard]] bool results_share_a_mark() const;

  Settings settings_;
  Summary results_, no_results_;
};

}  // namespace wend::heuristics
