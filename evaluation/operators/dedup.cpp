#include "evaluation/operators/dedup.hpp"

#include <utility>

namespace wend::evaluation {

bool Dedup::push(Row row) {
  if (ends_run_) {
    if (pass(row)) run_->satisfy();
    return false;
  }
  return drops_all_ || (key_ && !is_new(row)) || pass(row);
}

bool Dedup::is_new(RowView row) {
  constexpr std::size_t always_kept = 65'536;
  const Store& store = environment().store;
  const bool is_next_run = run_ != nullptr && std::exchange(last_run_, run_->number()) != run_->number();
  if (is_next_run || seen_.rows.size() > always_kept + store.triples.size() + store.quads.size()) seen_ = {};

  values_.assign(1, row[standing]);
  gather(row, key_->slots, values_);
  if (key_->unequal == 0) return seen_.rows.insert(values_).second;

  // Literals are compared by value, and may fail to compare.
  const TermId value = row[key_->unequal];
  if (value == no_term || !(store.dictionary.is_iri(value) || store.dictionary[value].is_blank())) {
    values_.push_back(value);
    return seen_.rows.insert(values_).second;
  }
  const Position group = seen_.groups.insert(values_).first;
  seen_.resources.resize(seen_.groups.size());
  values_.push_back(value);
  if (seen_.resources[group] > key_->inequalities || !seen_.rows.insert(values_).second) return false;
  ++seen_.resources[group];
  return true;
}

}  // namespace wend::evaluation
