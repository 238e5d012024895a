#include "evaluation/operators/group.hpp"

namespace wend::evaluation {

Group::Group(Slots keys, std::vector<Column> columns) : keys_(std::move(keys)), columns_(std::move(columns)) {
  reset();
}

bool Group::push(Row row) {
  const Position group = group_of(row);
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    const auto& [aggregate, arguments, result] = columns_[i];
    if (aggregate->distinct) {
      key_ = {group};
      gather(row, arguments, key_);
      if (!groups_.seen[i].insert(key_).second) continue;
    }
    const rdf::TermView value =
        aggregate->argument ? environment().store.dictionary[row[arguments.front()]] : rdf::TermView::literal("");
    if (aggregate->kind != sparql::Aggregate::Kind::count) environment().evaluator.check_limits(value);
    groups_.accumulators[group * columns_.size() + i]->add(value);
    if (aggregate->kind == sparql::Aggregate::Kind::group_concat) {
      const std::size_t bytes = value.value.size() + aggregate->separator.size();
      environment().step(bytes / 64);
    }
  }
  return true;
}

void Group::flush(Row origin) {
  if (keys_.empty()) group_of(origin);  // Without GROUP BY there is one group, also of no rows.
  std::vector<TermId> row(origin.begin(), origin.end());
  for (Position group = 0; group < groups_.keys.size(); ++group) {
    for (std::size_t i = 0; i < keys_.size(); ++i) row[keys_[i]] = groups_.keys[group][i];
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      const rdf::Term value = environment().evaluator.value(*groups_.accumulators[group * columns_.size() + i]);
      row[columns_[i].result] = environment().store.dictionary.intern(value.view());
    }
    if (!pass(row)) break;
  }
  reset();
}

Position Group::group_of(RowView row) {
  key_.clear();
  gather(row, keys_, key_);
  const auto [group, is_new] = groups_.keys.insert(key_);
  if (!is_new) return group;
  for (const Column& column : columns_) groups_.accumulators.push_back(sparql::make_accumulator(*column.aggregate));
  return group;
}

void Group::reset() { groups_ = {.seen = std::vector<RowSet>(columns_.size())}; }

}  // namespace wend::evaluation
