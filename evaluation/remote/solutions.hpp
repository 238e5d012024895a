#pragma once

#include <map>
#include <vector>

#include "evaluation/row.hpp"

namespace wend::evaluation {

/// Which columns of a key have a value.
using KeyShape = std::vector<bool>;

KeyShape shape_of(RowView key);
/// The values of a row in the columns of the shape, and `no_term` in the others.
std::vector<TermId> key_in(RowView row, const KeyShape& shape);

/// The solutions that endpoints have given for one pattern, in the order of their arrival. They may be added at any
/// time, also while they are searched.
class Solutions {
 public:
  void add(RowView solution) { rows_.push_back(solution); }
  /// Adds copies of a solution that several answers may have, until it is there `times` times. True if it was not.
  bool add_up_to(RowView solution, std::uint32_t times);

  /// Calls `take` with the position of each solution before `end` that may have the key's values, until it returns
  /// false.
  template <class Take>
  bool search(RowView key, Position end, Take take) {
    const Index& index = index_on(shape_of(key));
    for (Position at = index.first(rdf::IdsHash()(key)); at < end; at = index.next(at)) {
      if (!take(at)) return false;
    }
    return true;
  }

  /// Lasts until the next solution is added.
  [[nodiscard]] RowView operator[](Position at) const { return rows_[at]; }
  [[nodiscard]] Position size() const { return rows_.size(); }

 private:
  using Index = rdf::Chains<std::size_t>;

  const Index& index_on(const KeyShape& shape);

  RowList rows_;
  std::map<KeyShape, Index> indexes_;
  RowSet distinct_;
  std::vector<std::uint32_t> copies_;  ///< Of each of `distinct_`.
};

}  // namespace wend::evaluation
