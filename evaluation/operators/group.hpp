#pragma once

#include <memory>
#include <vector>

#include "evaluation/operator.hpp"
#include "sparql/aggregates.hpp"

namespace wend::evaluation {

/// GROUP BY and the aggregates, in a sealed pass. Keys and arguments have been computed into slots.
class Group final : public Operator {
 public:
  struct Column {
    const sparql::Aggregate* aggregate = nullptr;
    Slots arguments;  ///< One; for COUNT(DISTINCT *), all variables of a solution.
    Slot result = 0;
  };

  Group(Slots keys, std::vector<Column> columns);

  bool push(Row row) override;
  void flush(Row origin) override;

 private:
  struct Groups {
    RowSet keys;
    std::vector<std::unique_ptr<sparql::Accumulator>> accumulators;  ///< Group after group.
    std::vector<RowSet> seen;                                        ///< For each column: group and arguments.
  };

  Position group_of(RowView row);
  void reset();

  Slots keys_;
  std::vector<Column> columns_;
  Groups groups_;
  std::vector<TermId> key_;
};

}  // namespace wend::evaluation
