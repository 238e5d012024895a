#include "evaluation/compiler/step_counter.hpp"

#include <span>

namespace wend::evaluation {

void StepCounter::add(const sparql::Pattern& pattern, const std::string& within, const Operator& last,
                      std::size_t size_before) {
  const auto* sourced = pattern.as<sparql::Sourced>();
  const bool is_remote_group = sourced != nullptr && (!sourced->is_local_too || !sourced->datasets.empty());
  if (is_remote_group) {
    for (Step& inner : std::span(steps_).subspan(size_before)) inner.count.is_in_remote_group = true;
  }
  const bool is_step = pattern.as<sparql::Join>() == nullptr && (sourced == nullptr || is_remote_group);
  if (is_step && steps_.size() < max_steps) {
    steps_.push_back({{&pattern, within, steps_.size() - size_before}, &last});
  }
}

std::vector<StepCount> StepCounter::counts() const {
  std::vector<StepCount> counts;
  counts.reserve(steps_.size());
  for (const auto& [count, last] : steps_) counts.emplace_back(count).solutions = last->rows_passed();
  return counts;
}

}  // namespace wend::evaluation
