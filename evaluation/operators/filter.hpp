#pragma once

#include "evaluation/formula.hpp"

namespace wend::evaluation {

class Filter final : public Operator {
 public:
  explicit Filter(Formula condition) : condition_(std::move(condition)) {}
  bool push(Row row) override {
    ++environment().solutions;
    return !condition_.holds(row) || pass(row);
  }

 private:
  Formula condition_;
};

}  // namespace wend::evaluation
