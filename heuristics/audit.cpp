#include "heuristics/audit.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace wend::heuristics {

namespace {

/// Each further look at the same rows is another chance to pass by luck, and its level must be so much higher.
constexpr double second_look = 2;

/// The upper bound on the mean of a Poisson count. It is a little below `least_level` for a count of 0.
double poisson_bound(double count) { return count + 1.88 * std::sqrt(count + 1) + 1.61; }

}  // namespace

double Audit::share(double level, double clump, double allowed) {
  return std::isinf(clump) ? 1 : level * clump / (level * clump + allowed);
}

Audit::Audit(const ContextGraph& graph, const std::vector<Draw>& draws, std::vector<double> clumps, double allowed,
             std::uint32_t failures)
    : graph_(graph),
      clumps_(std::move(clumps)),
      allowed_(allowed),
      caution_(failures == 0 ? 0 : second_look + std::log(failures)),
      level_(least_level + caution_),
      rank_(graph.size(), no_context) {
  for (const Draw& draw : draws) {
    const double odds = draw.position / std::max(1.0 - draw.position, std::numeric_limits<double>::epsilon());
    const double level = odds * allowed / clumps_[graph[draw.context].node];
    if (graph[draw.context].waits()) candidates_.push_back({draw.context, static_cast<float>(level), draw.floor});
  }
  std::ranges::stable_sort(candidates_, {}, &Candidate::level);
  for (std::uint32_t rank = 0; rank < candidates_.size(); ++rank) rank_[candidates_[rank].context] = rank;
}

std::optional<ContextId> Audit::next() {
  if (!below_draws_.empty()) {
    const ContextId context = below_draws_.front();
    below_draws_.pop_front();
    return context;
  }
  if (drawn_ == candidates_.size() || candidates_[drawn_].level > level_) return std::nullopt;
  const ContextId context = candidates_[drawn_++].context;
  graph_.for_each_below(context, [this](ContextId below) {
    if (graph_[below].waits()) below_draws_.push_back(below);
  });
  return context;
}

void Audit::arrived(ContextId context, const Path& above) {
  if (!graph_[context].waits()) return;
  const auto owner = owner_of(above);
  // A new context with no candidate above it would escape the sample.
  if (owner ? *owner < drawn_ : !owner_of({context})) below_draws_.push_back(context);
}

void Audit::found(const Path& path) {
  ++found_;
  const auto owner = owner_of(path);
  if (!owner)
    ++strays_;
  else if (candidates_[*owner].rows++ == 0)
    owners_.push_back(*owner);
}

Audit::Verdict Audit::judge(double allowed, bool settled) {
  // Nearer to what is allowed, a sample that could pass costs more than finding the rows.
  constexpr double hopeless = 0.5;
  constexpr double least_growth = 1.2;
  const auto [missing, heaviest] = tally();
  if (settled && drawn_ == candidates_.size()) return Verdict::passed;
  // With few rows at its start, the sample is nearly all that waits. Those that it has found make a smaller one do.
  if (missing > hopeless * allowed || static_cast<double>(found_) > allowed_) return Verdict::failed;
  if (!settled) return Verdict::open;
  const double unit = std::max(allowed_ / level_, heaviest);
  const double finds = missing / unit;
  const double bound = unit * (poisson_bound(finds) + std::max(caution_, second_look * std::min(1.0, finds)));
  if (bound <= allowed) return Verdict::passed;
  level_ *= std::max(least_growth, bound / allowed);
  return Verdict::open;
}

double Audit::estimate() const {
  // A sample with no find does not show that nothing is missing.
  constexpr double half_a_find = 0.5;
  return drawn_ == candidates_.size() ? 0 : tally().missing + half_a_find * allowed_ / level_;
}

std::optional<std::size_t> Audit::owner_of(const Path& path) const {
  for (const ContextId context : path) {
    if (context < rank_.size() && rank_[context] != no_context) return rank_[context];
  }
  return std::nullopt;
}

Audit::Tally Audit::tally() const {
  Tally tally;
  for (const std::size_t rank : owners_) {
    const Candidate& owner = candidates_[rank];
    if (rank >= drawn_) {
      // Rows that turn up beside the sample are missing no longer.
      if (owner.level > level_) tally.missing -= owner.rows;
      continue;
    }
    const double chance = std::max<double>(owner.floor, share(level_, clumps_[graph_[owner.context].node], allowed_));
    const double unseen = owner.rows * (1 / chance - 1);
    tally.missing += unseen;
    tally.heaviest = std::max(tally.heaviest, unseen);
  }
  // A path or a subquery can hide where a row came from. Such a row is taken to stand for as many as any find.
  tally.missing = std::max(tally.missing, 0.0) + static_cast<double>(strays_) * allowed_ / level_;
  return tally;
}

}  // namespace wend::heuristics
