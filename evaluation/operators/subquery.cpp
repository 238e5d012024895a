#include "evaluation/operators/subquery.hpp"

namespace wend::evaluation {

bool Subquery::push(Row row) {
  values_.clear();
  gather(row, shape_.given, values_);
  const auto [key, is_new] = keys_.insert(values_);
  if (is_new) fill_table(row);
  return tables_[key].join(row, shape_.outer, [this](Row joined) { return pass(joined); });
}

bool Subquery::collect(RowView row) {
  values_.clear();
  gather(row, shape_.inner, values_);
  if (shape_.distinct && !seen_.insert(values_).second) return true;
  if (count_++ < shape_.offset) return true;
  tables_.back().add(values_);
  return count_ - shape_.offset != shape_.limit;
}

void Subquery::fill_table(RowView row) {
  tables_.emplace_back();
  if (shape_.limit == 0U) return;
  std::vector<TermId> origin(row.size());
  for (const Slot slot : shape_.given) origin[slot] = row[slot];
  pipeline_.run(origin);
  count_ = 0;
  seen_ = {};
}

}  // namespace wend::evaluation
