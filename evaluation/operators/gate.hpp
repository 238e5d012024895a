#pragma once

#include <utility>

#include "evaluation/operator.hpp"

namespace wend::evaluation {

/// Holds rows back until it is opened.
class Gate final : public Operator {
 public:
  bool push(Row row) override {
    if (!is_open_) held_.push_back(row);
    return !is_open_ || pass(row);
  }

  /// False if no further row is wanted.
  bool open() {
    is_open_ = true;
    RowList held = std::exchange(held_, {});
    for (Position at = 0; at < held.size(); ++at) {
      if (!pass(held[at])) return false;
    }
    return true;
  }

 private:
  bool is_open_ = false;
  RowList held_;
};

}  // namespace wend::evaluation
