#pragma once

#include <cstdint>
#include <deque>
#include <optional>

#include "evaluation/operators/table.hpp"

namespace wend::evaluation {

/// A pattern into which outer bindings must not reach, in a sealed pass. It is run once for each set of `given` values,
/// and its solutions, which come back through `collect`, are joined as a table.
class Subquery final : public Operator {
 public:
  struct Shape {
    Slots inner, outer;  ///< Of the projected variables.
    Slots given;         ///< The active graph, and what an enclosing EXISTS substitutes.
    std::uint64_t offset = 0;
    std::optional<std::uint64_t> limit;
    bool distinct = false;
  };

  Subquery(Shape shape, Pipeline pipeline) : shape_(std::move(shape)), pipeline_(std::move(pipeline)) {}

  bool push(Row row) override;
  bool collect(RowView row);

 private:
  void fill_table(RowView row);

  Shape shape_;
  Pipeline pipeline_;
  RowSet keys_;
  std::deque<Table> tables_;  ///< One for each key.
  std::vector<TermId> values_;
  std::uint64_t count_ = 0;
  RowSet seen_;
};

}  // namespace wend::evaluation
