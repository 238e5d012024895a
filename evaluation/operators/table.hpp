#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "evaluation/operator.hpp"

namespace wend::evaluation {

/// Solutions that are all at hand, indexed by whichever of their columns a row turns out to bind.
class Table {
 public:
  /// Not after the first `join`.
  void add(RowView values);

  /// Calls `take` with the row joined with each solution that agrees, until it returns false. `slots` are the columns'.
  template <class Take>
  bool join(Row row, const Slots& slots, Take take) {
    const std::uint64_t columns = key_columns(row, slots);
    const auto& index = index_on(columns);
    std::vector<TermId> before;
    gather(row, slots, before);
    for (Position at = index.first(hash_of(before, columns)); at != rdf::nowhere; at = index.next(at)) {
      const bool more = !merge(solutions_[at], slots, row) || take(row);
      for (std::size_t i = 0; i < slots.size(); ++i) row[slots[i]] = before[i];
      if (!more) return false;
    }
    return true;
  }

  [[nodiscard]] std::size_t bytes() const;

 private:
  /// One bit for each of the first 64 columns that the row binds, and every solution too.
  [[nodiscard]] std::uint64_t key_columns(RowView row, const Slots& slots) const;
  const rdf::Chains<std::size_t>& index_on(std::uint64_t columns);
  static std::size_t hash_of(RowView values, std::uint64_t columns);
  static bool merge(RowView values, const Slots& slots, Row row);

  RowList solutions_;
  std::uint64_t with_gaps_ = 0;
  std::map<std::uint64_t, rdf::Chains<std::size_t>> indexes_;
};

/// VALUES.
class Values final : public Operator {
 public:
  Values(Table table, Slots slots) : table_(std::move(table)), slots_(std::move(slots)) {}
  bool push(Row row) override {
    return table_.join(row, slots_, [this](Row joined) { return pass(joined); });
  }
  [[nodiscard]] std::size_t bytes() const override { return table_.bytes(); }

 private:
  Table table_;
  Slots slots_;
};

}  // namespace wend::evaluation
