#include "heuristics/judge.hpp"

#include <algorithm>

namespace wend::heuristics {

namespace {

/// The least evidence for a verdict: so many resources of a query node, and so many of them with an edge.
constexpr std::uint64_t least_resources = 10;
constexpr std::uint64_t least_weight = 3;
/// A verdict of no results may be passed on a kind of resource that has no more than this share of the results.
constexpr double negligible = 0.01;

}  // namespace

void Judge::learn(const Outcome& outcome, Random& random) {
  for (const Edge& edge : outcome.star) {
    const auto [entry, is_new] = tallies_.try_emplace(edge);
    if (is_new && has_forgotten_) entry->second.before = {no_results_.resources(), results_.resources()};
    ++entry->second.with_edge[outcome.results ? 1 : 0];
  }
  (outcome.results ? results_ : no_results_).add(outcome.star, random);
  const auto is_evicted = [this](const auto& entry) {
    return results_.weight(entry.first) + no_results_.weight(entry.first) == 0;
  };
  has_forgotten_ = std::erase_if(tallies_, is_evicted) > 0 || has_forgotten_;
}

Judgement Judge::judge(const Resource& resource, double delta, Random& random) const {
  const auto resembles = [&](bool results) {
    return std::ranges::any_of(resource.star, [&](const Edge& edge) {
      const auto tally = tallies_.find(edge);
      return tally != tallies_.end() && marks(tally->second, results);
    });
  };
  if (resembles(true)) return {resource.context, Likeness::results, true};
  const auto successes = static_cast<double>(results_.resources());
  const auto failures = static_cast<double>(no_results_.resources());
  if (std::min(successes, failures) >= least_resources && (resembles(false) || results_share_a_mark())) {
    return {resource.context, Likeness::no_results, random.with_chance(delta / settings_.delta_divisor)};
  }
  // Where hardly a resource has failed, there is nothing to avoid.
  const bool few_fail = failures < least_resources || successes >= settings_.ratio * failures;
  return {resource.context, Likeness::neither, few_fail || random.with_chance(delta)};
}

Judge::Count Judge::count(const Tally& tally, bool results) const {
  const std::size_t side = results ? 1 : 0;
  const std::uint64_t resources = (results ? results_ : no_results_).resources();
  return {static_cast<double>(tally.with_edge[side]), static_cast<double>(resources - tally.before[side])};
}

bool Judge::results_share_a_mark() const {
  constexpr double nearly_all = 0.95;
  return std::ranges::any_of(tallies_, [&](const auto& entry) {
    const Count own = count(entry.second, true);
    return own.share() >= nearly_all && own.with_edge >= (1 - negligible) * own.resources && marks(entry.second, true);
  });
}

bool Judge::marks(const Tally& tally, bool results) const {
  const Count own = count(tally, results);
  const Count other = count(tally, !results);
  if (own.with_edge < least_weight || own.share() < settings_.ratio * other.share()) return false;
  // To take a resource for a failure loses rows. Among so many edges, some are absent from the results by chance.
  return results ||
         (other.with_edge <= negligible * other.resources && own.share() * other.resources >= 2 * settings_.ratio);
}

std::vector<Trait> Judge::traits() const {
  std::vector<Trait> traits;
  for (const bool results : {true, false}) {
    const auto first = static_cast<std::ptrdiff_t>(traits.size());
    for (const auto& [edge, tally] : tallies_) {
      if (!marks(tally, results)) continue;
      traits.push_back(
          {.edge = edge, .seen = tally.with_edge[0] + tally.with_edge[1], .with_results = tally.with_edge[1]});
    }
    std::ranges::sort(traits.begin() + first, traits.end(), std::greater(), &Trait::seen);
    traits.resize(std::min(traits.size(), first + traits_of_each_kind));
  }
  return traits;
}

}  // namespace wend::heuristics
