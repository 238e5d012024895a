#pragma once

#include <vector>

#include "evaluation/operators/table.hpp"

namespace wend::evaluation {

/// Which columns of a key have a value.
using KeyShape = std::vector<bool>;

KeyShape shape_of(RowView key);
/// The values of a row in the columns of the shape, and `no_term` in the others.
std::vector<TermId> key_in(RowView row, const KeyShape& shape);
/// Whether the row has each value that the key has.
bool has_key(RowView row, RowView key);

/// The solutions that endpoints have given for one pattern, in the order of their arrival. They may be added at any
/// time, also while they are searched.
class Solutions {
 public:
  void add(RowView solution) { rows_.add(solution); }
  /// Adds copies of a solution that several answers may have, until it is there `times` times. True if it was not.
  bool add_up_to(RowView solution, std::uint32_t times);

  /// As `Table::search`.
  template <class Take>
  bool search(const std::vector<TermId>& values, Position end, Take take) {
    return rows_.search(values, end, take);
  }

  /// Lasts until the next solution is added.
  [[nodiscard]] RowView operator[](Position at) const { return rows_[at]; }
  [[nodiscard]] Position size() const { return rows_.size(); }

 private:
  Table rows_;
  RowSet distinct_;
  std::vector<std::uint32_t> copies_;  ///< Of each of `distinct_`.
};

}  // namespace wend::evaluation
