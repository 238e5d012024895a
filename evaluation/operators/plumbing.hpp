#pragma once

#include <functional>

#include "evaluation/operator.hpp"

namespace wend::evaluation {

/// Passes every row: where a branch starts, or where several meet.
class Relay final : public Operator {
 public:
  bool push(Row row) override { return pass(row); }
};

/// Gives each row to a function.
class Sink final : public Operator {
 public:
  explicit Sink(std::function<bool(Row)> take) : take_(std::move(take)) {}
  bool push(Row row) override { return take_(row); }

 private:
  std::function<bool(Row)> take_;
};

/// Joins the value of one slot into another, as a variable enters or leaves a scope.
class Unify final : public Operator {
 public:
  Unify(Slot from, Slot to) : from_(from), to_(to) {}
  bool push(Row row) override { return pass_joined(row, {.slot = to_}, row[from_]); }

 private:
  Slot from_, to_;
};

/// Makes each row tentative.
class MarkTentative final : public Operator {
 public:
  bool push(Row row) override { return pass_with(row, standing, tentative); }
};

/// Numbers the rows, so that a later operator can tell which of its own stem from the same one.
class Tag final : public Operator {
 public:
  explicit Tag(Slot slot) : slot_(slot) {}
  bool push(Row row) override { return pass_with(row, slot_, ++count_); }

 private:
  Slot slot_;
  TermId count_ = 0;
};

}  // namespace wend::evaluation
