#include "evaluation/remote/solutions.hpp"

#include <algorithm>

namespace wend::evaluation {

KeyShape shape_of(RowView key) {
  KeyShape shape;
  for (const TermId id : key) shape.push_back(id != no_term);
  return shape;
}

std::vector<TermId> key_in(RowView row, const KeyShape& shape) {
  std::vector<TermId> key(row.size());
  for (std::size_t column = 0; column < row.size(); ++column) key[column] = shape[column] ? row[column] : no_term;
  return key;
}

bool has_key(RowView row, RowView key) {
  return std::ranges::equal(row, key, [](TermId value, TermId sought) { return sought == no_term || value == sought; });
}

bool Solutions::add_up_to(RowView solution, std::uint32_t times) {
  const Position number = distinct_.insert(solution).first;
  copies_.resize(distinct_.size());
  const bool was_short = copies_[number] < times;
  for (; copies_[number] < times; ++copies_[number]) add(solution);
  return was_short;
}

}  // namespace wend::evaluation
