#include "heuristics/audit.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace wend::heuristics {

double poisson_bound(double count) {
  constexpr double z_97 = 1.88;  // One-sided 97% quantile of the normal distribution.
  return count + z_97 * std::sqrt(count + 1) + 1.61;
}

namespace {

/// The clump size with a safety margin. Where only a few rows may be missing, one resource with more rows than any seen
/// so far breaks the promised recall. That gets less likely as more rows may be missing, so the margin shrinks.
double feared_clump(double clump, double allowed) {
  constexpr double margin_rows = 6;
  return clump * (1 + margin_rows / std::max(allowed, 1.0));
}

}  // namespace

double Audit::share(double level, double clump, double allowed) {
  // If the allowed rows are missing in clumps of this size, none of them is then drawn with the chance exp(-level).
  return std::isinf(clump) || allowed <= 0 ? 1 : -std::expm1(-level * feared_clump(clump, allowed) / allowed);
}

Audit::Audit(const ContextGraph& graph, const std::vector<Draw>& draws, const Clumps& clumps, double allowed,
             std::uint32_t failures)
    : graph_(graph),
      allowed_(allowed),
      caution_(failures == 0 ? 0 : second_look + std::log(failures)),
      level_(least_level + caution_),
      rank_(graph.size(), no_context) {
  for (const Draw& draw : draws) {
    const double rarity = -std::log(std::max(1.0 - draw.position, std::numeric_limits<double>::epsilon()));
    const double clump = clumps.of(draw.context);
    const auto level = static_cast<float>(rarity * allowed / feared_clump(clump, allowed));
    if (graph[draw.context].waits())
      candidates_.push_back({draw.context, level, draw.floor, static_cast<float>(clump)});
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
  explore(context);
  return context;
}

void Audit::explore(ContextId context) {
  std::vector<ContextId> agenda{context};
  while (!agenda.empty()) {
    const ContextId at = agenda.back();
    agenda.pop_back();
    const bool is_in_path = graph_.node(graph_[at].node).is_path();
    if (is_in_path && !explored_.insert(at).second) continue;
    if (graph_[at].waits()) below_draws_.push_back(at);
    // A context has an arc to all that hangs below it, but in a path only to the next steps.
    if (is_in_path || at == context) graph_.for_each_below(at, [&](ContextId below) { agenda.push_back(below); });
  }
}

void Audit::arrived(ContextId context, const ContextPath& above) {
  const auto owner = owner_of(above);
  const bool is_in_path = graph_.node(graph_[context].node).is_path();
  const bool is_below_draw = (owner && *owner < drawn_) || (!above.empty() && explored_.contains(above.back()));
  // A new context with no candidate above it would escape the sample.
  if (!is_below_draw && (owner || owner_of({context}) || !graph_[context].waits())) return;
  if (is_in_path) return explore(context);
  if (graph_[context].waits()) below_draws_.push_back(context);
}

void Audit::found(const ContextPath& path) {
  ++found_;
  const auto owner = owner_of(path);
  if (!owner)
    ++unowned_rows_;
  else if (candidates_[*owner].rows++ == 0)
    owners_.push_back(*owner);
}

Audit::Verdict Audit::judge(double allowed, bool settled) {
  // Once this share of the allowed rows is missing, a sample large enough to pass costs more than finding the rows.
  constexpr double hopeless = 0.5;
  constexpr double least_growth = 1.2;
  const auto [unseen, heaviest, beside] = tally();
  const double missing = std::max(0.0, unseen - beside);
  if (settled && drawn_ == candidates_.size()) return Verdict::passed;
  // An audit that began with few rows samples nearly all that waits. Once it has found many, a new and smaller one will
  // do, so this one is failed.
  if (missing > hopeless * allowed || static_cast<double>(found_) > allowed_) return Verdict::failed;
  if (!settled) return Verdict::open;
  const double unit = std::max(allowed_ / level_, heaviest);
  const double finds = unseen / unit;
  // The bound allows for the variance of all the finds, however many of their rows have turned up since.
  const double bound = unit * (poisson_bound(finds) + std::max(caution_, second_look * std::min(1.0, finds))) - beside;
  if (bound <= allowed) return Verdict::passed;
  level_ *= std::max(least_growth, bound / allowed);
  return Verdict::open;
}

double Audit::estimate() const {
  // A sample with no find does not show that nothing is missing.
  constexpr double half_a_find = 0.5;
  const Tally seen = tally();
  return drawn_ == candidates_.size() ? 0 : std::max(0.0, seen.unseen - seen.beside) + half_a_find * allowed_ / level_;
}

std::optional<std::size_t> Audit::owner_of(const ContextPath& path) const {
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
      if (owner.level > level_) tally.beside += owner.rows;
      continue;
    }
    const double chance = std::max<double>(owner.floor, share(level_, owner.clump, allowed_));
    const double unseen = owner.rows * (1 / chance - 1);
    tally.unseen += unseen;
    tally.heaviest = std::max(tally.heaviest, unseen);
  }
  // A long path or a subquery can hide where a row came from. Such a row is taken to stand for as many as any find.
  tally.unseen += static_cast<double>(unowned_rows_) * allowed_ / level_;
  return tally;
}

}  // namespace wend::heuristics
