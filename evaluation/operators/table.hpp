#pragma once

#include <boost/container/flat_set.hpp>
#include <cstdint>
#include <map>
#include <vector>

#include "evaluation/operator.hpp"

namespace wend::evaluation {

/// Solutions that are all at hand, indexed by whichever of their columns a row turns out to bind.
class Table {
 public:
  /// Not after the first `join`.
  void add(RowView values) { solutions_.push_back(values); }

  /// Calls `take` with the row joined with each solution that agrees, until it returns false. `slots` are the columns'.
  template <class Take>
  bool join(Row row, const Slots& slots, Take take) {
    std::vector<TermId> before;
    gather(row, slots, before);
    const Index& index = index_on(bound_in(before));
    for (const Columns key : index.keys) {
      for (Position at = index.chains.first({key, hash_of(before, key)}); at != rdf::nowhere;
           at = index.chains.next(at)) {
        checkpoint();
        const bool more = !merge(solutions_[at], slots, row) || take(row);
        for (std::size_t i = 0; i < slots.size(); ++i) row[slots[i]] = before[i];
        if (!more) return false;
      }
    }
    return true;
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
  static bool merge(RowView values, const Slots& slots, Row row);

  RowList solutions_;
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
