#pragma once

#include "evaluation/operator.hpp"

namespace wend::evaluation {

/// OPTIONAL in a sealed pass. The rows of its right side come back through `matched`.
class LeftJoin final : public Operator {
 public:
  explicit LeftJoin(Operator& right) : right_(right) {}

  bool push(Row row) override {
    matched_ = false;
    return right_.push(row) && (matched_ || pass(row));
  }
  bool matched(Row row) {
    matched_ = true;
    return pass(row);
  }

 private:
  Operator& right_;
  bool matched_ = false;
};

}  // namespace wend::evaluation
