#pragma once

#include <cstdint>
#include <map>
#include <optional>

#include "evaluation/operators/table.hpp"

namespace wend::evaluation {

/// A subquery that groups or slices, in a sealed pass. No outer binding may reach into it, so it is run once for each
/// active graph, and its solutions, which come back through `collect`, are joined as a table.
class Subquery final : public Operator {
 public:
  struct Shape {
    Slots inner, outer;  ///< Of the projected variables.
    Place graph;
    std::uint64_t offset = 0;
    std::optional<std::uint64_t> limit;
    bool distinct = false;
  };

  Subquery(Shape shape, Pipeline pipeline) : shape_(std::move(shape)), pipeline_(std::move(pipeline)) {}

  bool push(Row row) override {
    const TermId graph = shape_.graph.in(row);
    const auto [entry, is_new] = tables_.try_emplace(graph);
    if (is_new && shape_.limit != 0U) {
      run_ = {.table = &entry->second};
      std::vector<TermId> origin(row.size());
      if (shape_.graph.is_slot()) origin[shape_.graph.slot] = graph;
      pipeline_.run(origin);
      run_ = {};
    }
    return entry->second.join(row, shape_.outer, [this](Row joined) { return pass(joined); });
  }

  bool collect(RowView row) {
    run_.values.clear();
    gather(row, shape_.inner, run_.values);
    if (shape_.distinct && !run_.seen.insert(run_.values).second) return true;
    if (run_.count++ < shape_.offset) return true;
    run_.table->add(run_.values);
    return run_.count - shape_.offset != shape_.limit;
  }

  [[nodiscard]] std::size_t bytes() const override {
    std::size_t total = run_.seen.bytes();
    for (const auto& [graph, table] : tables_) total += table.bytes();
    return total;
  }

 private:
  struct Run {
    Table* table = nullptr;
    std::uint64_t count = 0;
    RowSet seen;
    std::vector<TermId> values;
  };

  Shape shape_;
  Pipeline pipeline_;
  std::map<TermId, Table> tables_;
  Run run_;
};

}  // namespace wend::evaluation
