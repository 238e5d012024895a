#pragma once

#include <algorithm>
#include <vector>

#include "evaluation/operator.hpp"

namespace wend::evaluation {

/// Gives each row to several branches. With a Relay where they meet, it is UNION.
class Fork final : public Operator {
 public:
  void add(Operator& branch) { branches_.push_back(&branch); }
  bool push(Row row) override {
    return std::ranges::all_of(branches_, [row](Operator* branch) { return branch->push(row); });
  }

 private:
  std::vector<Operator*> branches_;
};

}  // namespace wend::evaluation
