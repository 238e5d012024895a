#pragma once

#include "evaluation/formula.hpp"

namespace wend::evaluation {

/// BIND, and each expression of SELECT, GROUP BY and ORDER BY.
class Extend final : public Operator {
 public:
  /// A run of Extends works on one solution, and `first` marks its start.
  Extend(Formula formula, Slot slot, bool first) : formula_(std::move(formula)), slot_(slot), first_(first) {}
  bool push(Row row) override {
    if (first_) ++environment().solutions;
    return pass_joined(row, {.slot = slot_}, formula_.value(row));
  }

 private:
  Formula formula_;
  Slot slot_;
  bool first_;
};

}  // namespace wend::evaluation
