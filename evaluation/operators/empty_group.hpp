#pragma once

#include <vector>

#include "evaluation/operator.hpp"

namespace wend::evaluation {

/// An aggregate without GROUP BY gives one row even where its pattern has no solution, and the patterns after it need
/// their documents for that row too. In the open pass this keeps each row that enters such a subquery, and lets it skip
/// the pattern if no solution is proven by the time nothing is in flight.
class EmptyGroup final : public Operator {
 public:
  /// The rows are numbered from 1 in the slot `tag`.
  explicit EmptyGroup(Slot tag) : tag_(tag) {}

  bool push(Row row) override {
    entered_.push_back(row);
    has_solution_.push_back(false);
    return true;
  }

  void add_solution(RowView row) {
    if (row[standing] == proven) has_solution_[row[tag_] - 1] = true;
  }

  [[nodiscard]] bool has_undecided_rows() const { return decided_ < entered_.size(); }
  void release_rows_without_solution() {
    for (; has_undecided_rows(); ++decided_) {
      if (!has_solution_[decided_]) pass(entered_[decided_]);
    }
  }

 private:
  Slot tag_;
  RowList entered_;
  std::vector<bool> has_solution_;
  Position decided_ = 0;
};

}  // namespace wend::evaluation
