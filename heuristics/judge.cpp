#include "heuristics/judge.hpp"

#include <algorithm>

namespace wend::heuristics {

namespace {

/// Fewer resources than these say nothing about a query node, and a lighter edge nothing about them.
constexpr std::uint64_t least_resources = 10;
constexpr std::uint64_t least_weight = 3;

/// The share of a summary's resources that have the edge, smoothed so that it is never 0.
double share_with(const Edge& edge, const Summary& summary) {
  return static_cast<double>(summary.weight(edge) + 1) / static_cast<double>(summary.resources() + 2);
}

}  // namespace

void Judge::learn(const Outcome& outcome, Random& random) {
  (outcome.results ? results_ : no_results_).add(outcome.star, random);
}

Judgement Judge::judge(const Resource& resource, double delta, Random& random) const {
  const auto resembles = [&](const Summary& one, const Summary& other) {
    return std::ranges::any_of(resource.star, [&](const Edge& edge) { return marks(edge, one, other); });
  };
  if (resembles(results_, no_results_)) return {resource.context, Likeness::results, true};
  const auto successes = static_cast<double>(results_.resources());
  const auto failures = static_cast<double>(no_results_.resources());
  if (std::min(successes, failures) >= least_resources &&
      (resembles(no_results_, results_) || results_share_a_mark())) {
    return {resource.context, Likeness::no_results, random.with_chance(delta / settings_.delta_divisor)};
  }
  // Where hardly a resource has failed, there is nothing to avoid.
  const bool few_fail = failures < least_resources || successes >= settings_.ratio * failures;
  return {resource.context, Likeness::neither, few_fail || random.with_chance(delta)};
}

bool Judge::results_share_a_mark() const {
  constexpr double nearly_all = 0.95;
  return std::ranges::any_of(results_.edges(), [&](const auto& entry) {
    return share_with(entry.first, results_) >= nearly_all && marks(entry.first, results_, no_results_);
  });
}

bool Judge::marks(const Edge& edge, const Summary& one, const Summary& other) const {
  return one.weight(edge) >= least_weight && share_with(edge, one) >= settings_.ratio * share_with(edge, other);
}

std::vector<Trait> Judge::traits() const {
  std::vector<Trait> traits;
  for (const auto& [one, other] : {std::pair{&results_, &no_results_}, {&no_results_, &results_}}) {
    const auto first = static_cast<std::ptrdiff_t>(traits.size());
    for (const auto& [edge, weight] : one->edges()) {
      if (!marks(edge, *one, *other)) continue;
      traits.push_back({.edge = edge, .seen = weight + other->weight(edge), .with_results = results_.weight(edge)});
    }
    std::ranges::sort(traits.begin() + first, traits.end(), std::greater(), &Trait::seen);
    traits.resize(std::min(traits.size(), first + traits_of_each_kind));
  }
  return traits;
}

}  // namespace wend::heuristics
