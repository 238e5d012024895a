#include "evaluation/operators/table.hpp"

#include <algorithm>
#include <boost/container_hash/hash.hpp>

namespace wend::evaluation {
namespace {

constexpr std::size_t most_key_columns = 64;

constexpr std::uint64_t bit(std::size_t column) { return std::uint64_t{1} << column; }

}  // namespace

void Table::add(RowView values) {
  solutions_.push_back(values);
  for (std::size_t i = 0; i < std::min(values.size(), most_key_columns); ++i) {
    if (values[i] == no_term) with_gaps_ |= bit(i);
  }
}

std::size_t Table::bytes() const {
  std::size_t total = solutions_.bytes();
  for (const auto& [columns, index] : indexes_) total += index.bytes();
  return total;
}

std::uint64_t Table::key_columns(RowView row, const Slots& slots) const {
  std::uint64_t columns = 0;
  for (std::size_t i = 0; i < std::min(slots.size(), most_key_columns); ++i) {
    if (row[slots[i]] != no_term) columns |= bit(i);
  }
  return columns & ~with_gaps_;
}

const rdf::Chains<std::size_t>& Table::index_on(std::uint64_t columns) {
  auto& index = indexes_[columns];
  while (index.size() < solutions_.size()) index.add(hash_of(solutions_[index.size()], columns));
  return index;
}

std::size_t Table::hash_of(RowView values, std::uint64_t columns) {
  std::size_t hash = 0;
  for (std::size_t i = 0; i < std::min(values.size(), most_key_columns); ++i) {
    if ((columns & bit(i)) != 0) boost::hash_combine(hash, values[i]);
  }
  return hash;
}

bool Table::merge(RowView values, const Slots& slots, Row row) {
  for (std::size_t i = 0; i < slots.size(); ++i) {
    TermId& value = row[slots[i]];
    if (value == no_term) value = values[i];
    if (values[i] != no_term && values[i] != value) return false;
  }
  return true;
}

}  // namespace wend::evaluation
