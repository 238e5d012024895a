#pragma once

#include <utility>
#include <vector>

#include "evaluation/operator.hpp"

namespace wend::evaluation {

/// MINUS in a sealed pass. Its right side has slots of its own, and its rows come back through `spares`.
class Minus final : public Operator {
 public:
  /// The left and the right slot of each variable that both sides may bind.
  using Shared = std::vector<std::pair<Slot, Slot>>;

  Minus(Operator& right, Shared shared) : right_(right), shared_(std::move(shared)) {}

  bool push(Row row) override { return !right_.push(row) || pass(row); }

  /// Whether the two sides disagree, or have no variable in common.
  [[nodiscard]] bool spares(RowView row) const {
    bool overlap = false;
    for (const auto& [left, right] : shared_) {
      if (row[left] == no_term || row[right] == no_term) continue;
      if (row[left] != row[right]) return true;
      overlap = true;
    }
    return !overlap;
  }

 private:
  Operator& right_;
  Shared shared_;
};

}  // namespace wend::evaluation
