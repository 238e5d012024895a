#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "evaluation/operator.hpp"
#include "evaluation/step_count.hpp"

namespace wend::evaluation {

/// Knows the last operator of each part of a query.
class StepCounter {
 public:
  static constexpr std::size_t max_steps = 1000;

  [[nodiscard]] std::size_t size() const { return steps_.size(); }
  /// The pattern has been compiled, and ends in `last`. `size_before` is what `size` was when it was begun.
  void add(const sparql::Pattern& pattern, const std::string& within, const Operator& last, std::size_t size_before);
  /// Forgets the latest steps.
  void shrink_to(std::size_t size) { steps_.resize(size); }
  [[nodiscard]] std::vector<StepCount> counts() const;

 private:
  struct Step {
    StepCount count;
    const Operator* last = nullptr;
  };

  std::vector<Step> steps_;
};

}  // namespace wend::evaluation
