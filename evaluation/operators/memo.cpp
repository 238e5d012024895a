#include "evaluation/operators/memo.hpp"

namespace wend::evaluation {

bool Memo::pass_result(RowView row, RowView result) {
  joined_.assign(row.begin(), row.end());
  for (std::size_t i = 0; i < result.size(); ++i) joined_[shape_->result[i]] = result[i];
  return pass(joined_);
}

RowView Memo::values_of(RowView row, const Slots& slots) {
  values_.clear();
  gather(row, slots, values_);
  return values_;
}

bool SealedMemo::push(Row row) {
  if (!shape()) return chain().push(row);
  const Position known = by_key_.empty() ? rdf::nowhere : wasteful_keys_.find(key_of(row));
  return known == rdf::nowhere ? measure(row) : replay_and_record(row, by_key_[known]);
}

bool SealedMemo::collect(Row row) {
  if (++count_ <= to_skip_) return true;
  if (recording_ != nullptr) {
    recording_->found.push_back(results_.size());
    results_.push_back(result_of(row));
  }
  const std::uint64_t before = environment().steps;
  const bool more = pass(row);
  later_work_ += environment().steps - before;
  return more;
}

bool SealedMemo::measure(Row row) {
  constexpr std::uint64_t fair_steps_a_result = 32;
  recording_ = nullptr;
  count_ = to_skip_ = later_work_ = 0;
  const std::uint64_t before = environment().steps;
  const bool more = chain().push(row);
  if (environment().steps - before - later_work_ > fair_steps_a_result * (count_ + 1)) {
    wasteful_keys_.insert(key_of(row));
    by_key_.emplace_back();
  }
  return more;
}

bool SealedMemo::replay_and_record(Row row, Results& results) {
  for (const Position at : results.found) {
    if (!pass_result(row, results_[at])) return false;
  }
  if (results.is_whole) return true;
  recording_ = &results;
  count_ = 0;
  to_skip_ = results.found.size();
  results.is_whole = chain().push(row);
  return results.is_whole;
}

bool OpenMemo::push(Row row) {
  if (!shape()) return chain().push(row);
  const auto [key, is_new] = keys_.insert(key_of(row));
  if (is_new) {
    first_.assign(row.begin(), row.end());
    first_[tag_] = key;
    return chain().push(first_);
  }
  if (!has_results_) return true;
  later_rows_.push_back(row);
  later_rows_by_key_.add(key);
  for (Position at = results_by_key_.first(key); at != rdf::nowhere; at = results_by_key_.next(at)) {
    if (!pass_result(row, results_[at])) return false;
  }
  return true;
}

bool OpenMemo::collect(Row row) {
  if (!shape()) return pass(row);
  const Position key = row[tag_];
  const Position result = results_.size();
  results_.push_back(result_of(row));
  results_by_key_.add(key);
  for (Position at = later_rows_by_key_.first(key); at != rdf::nowhere; at = later_rows_by_key_.next(at)) {
    if (!pass_result(later_rows_[at], results_[result])) return false;
  }
  return pass_with(row, tag_, no_term);
}

}  // namespace wend::evaluation
