#include "evaluation/operators/table.hpp"

#include <algorithm>
#include <boost/container_hash/hash.hpp>

namespace wend::evaluation {
namespace {

constexpr std::size_t most_key_columns = 64;

constexpr std::uint64_t bit(std::size_t column) { return std::uint64_t{1} << column; }

}  // namespace

const Table::Index& Table::index_on(Columns columns) {
  Index& index = indexes_[columns];
  while (index.chains.size() < solutions_.size()) {
    checkpoint();
    const RowView solution = solutions_[index.chains.size()];
    const Columns key = columns & bound_in(solution);
    index.keys.insert(key);
    index.chains.add({key, hash_of(solution, key)});
  }
  return index;
}

Table::Columns Table::bound_in(RowView values) {
  Columns columns = 0;
  for (std::size_t i = 0; i < std::min(values.size(), most_key_columns); ++i) {
    if (values[i] != no_term) columns |= bit(i);
  }
  return columns;
}

std::size_t Table::hash_of(RowView values, Columns columns) {
  std::size_t hash = 0;
  for (std::size_t i = 0; i < std::min(values.size(), most_key_columns); ++i) {
    if ((columns & bit(i)) != 0) boost::hash_combine(hash, values[i]);
  }
  return hash;
}

bool Table::agree(RowView some, RowView others) {
  return std::ranges::equal(some, others, [](TermId a, TermId b) { return a == b || a == no_term || b == no_term; });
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
