#pragma once

#include <utility>
#include <vector>

#include "evaluation/operator.hpp"

namespace wend::evaluation {

/// MINUS in a sealed pass. Its right side has slots of its own, and wants no further row once one has passed an
/// Overlap.
class Minus final : public Operator {
 public:
  explicit Minus(Operator& right) : right_(right) {}
  bool push(Row row) override { return !right_.push(row) || pass(row); }

 private:
  Operator& right_;
};

/// Passes the rows in which the two sides of a MINUS agree, and have a variable in common.
class Overlap final : public Operator {
 public:
  /// The left and the right slot of each variable that both sides may bind.
  using Shared = std::vector<std::pair<Slot, Slot>>;

  explicit Overlap(Shared shared) : shared_(std::move(shared)) {}

  bool push(Row row) override {
    bool overlap = false;
    for (const auto& [left, right] : shared_) {
      if (row[left] == no_term || row[right] == no_term) continue;
      if (row[left] != row[right]) return true;
      overlap = true;
    }
    return !overlap || pass(row);
  }

 private:
  Shared shared_;
};

}  // namespace wend::evaluation
