#pragma once

#include <algorithm>
#include <boost/container/flat_set.hpp>
#include <boost/container/small_vector.hpp>
#include <cstdint>
#include <map>
#include <utility>
#include <vector>

#include "evaluation/operator.hpp"

namespace wend::evaluation {

/// Solutions that are indexed by whichever of their columns a row turns out to bind.
class Table {
 public:
  /// At any time, also during a search.
  void add(RowView values) {
    solutions_.push_back(values);
    ever_bound_ |= bound_in(values);
  }
  /// Lasts until the next solution is added.
  [[nodiscard]] RowView operator[](Position at) const { return solutions_[at]; }
  [[nodiscard]] Position size() const { return solutions_.size(); }

  /// Calls `take` with the position of each solution before `end` that agrees with the values, oldest first, until it
  /// returns false.
  template <class Take>
  bool search(const std::vector<TermId>& values, Position end, Take take) {
    const Index& index = index_on(bound_in(values) & ever_bound_);
    boost::container::small_vector<Position, 4> heads;  // Of the chain for each of the index's keys.
    for (const Columns key : index.keys) heads.push_back(index.chains.first({key, hash_of(values, key)}));
    while (true) {
      checkpoint();
      const auto oldest = std::ranges::min_element(heads);
      if (oldest == heads.end() || *oldest >= end) return true;
      const Position at = std::exchange(*oldest, index.chains.next(*oldest));
      if (agree(solutions_[at], values) && !take(at)) return false;
    }
  }

  /// Calls `take` with the row joined with each solution that agrees, until it returns false. `slots` are the columns'.
  template <class Take>
  bool join(Row row, const Slots& slots, Take take) {
    std::vector<TermId> before;
    gather(row, slots, before);
    return search(before, size(), [&](Position at) {
      const bool more = !merge(solutions_[at], slots, row) || take(row);
      for (std::size_t i = 0; i < slots.size(); ++i) row[slots[i]] = before[i];
      return more;
    });
  }

 private:
  /// One bit for each of the first 64.
  using Columns = std::uint64_t;

  /// For the rows that bind certain columns. Each solution is filed under those of them that it binds too.
  struct Index {
    boost::container::flat_set<Columns> keys;
    rdf::Chains<std::pair<Columns, std::size_t>> chains;
  };

  const Index& index_on(Columns columns);
  static Columns bound_in(RowView values);
  static std::size_t hash_of(RowView values, Columns columns);
  static bool agree(RowView some, RowView others);
  static bool merge(RowView values, const Slots& slots, Row row);

  RowList solutions_;
  Columns ever_bound_ = 0;
  std::map<Columns, Index> indexes_;
};

/// VALUES.
class Values final : public Operator {
 public:
  Values(Table table, Slots slots) : table_(std::move(table)), slots_(std::move(slots)) {}
  bool push(Row row) override {
    return table_.join(row, slots_, [this](Row joined) { return pass(joined); });
  }

 private:
  Table table_;
  Slots slots_;
};

}  // namespace wend::evaluation
