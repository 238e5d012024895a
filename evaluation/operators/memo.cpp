#include "evaluation/operators/memo.hpp"

#include <algorithm>
#include <utility>

namespace wend::evaluation {
namespace {

constexpr std::uint64_t fair_steps_a_result = 32;
constexpr std::uint64_t few_candidates = 32;
constexpr std::uint8_t rows_for_themselves = 7;

}  // namespace

bool Memo::pass_result(RowView row, RowView result) {
  joined_.assign(row.begin(), row.end());
  for (std::size_t i = 0; i < result.size(); ++i) joined_[shape_->result[i]] = result[i];
  return pass(joined_);
}

std::vector<TermId> Memo::entry_of_row(Position key, Row row) const {
  std::vector<TermId> entry{key + 1};
  for (const Probe& probe : shape_->probes) entry.push_back(probe.of_row(row));
  return entry;
}

std::vector<TermId> Memo::entry_of_result(Position key, Row row) const {
  std::vector<TermId> entry{key + 1};
  for (const Probe& probe : shape_->probes) entry.push_back(probe.of_result(row));
  return entry;
}

RowView Memo::values_of(RowView row, const Slots& slots) {
  values_.clear();
  gather(row, slots, values_);
  return values_;
}

bool SealedMemo::push(Row row) {
  if (!shape()) return chain().push(row);
  const Position known = by_key_.empty() ? rdf::nowhere : wasteful_keys_.find(key_of(row));
  return known == rdf::nowhere ? measure(row) : replay_and_record(row, known);
}

bool SealedMemo::collect(Row row) {
  if (++count_ <= to_skip_) return true;
  const bool records = recorded_key_ != rdf::nowhere;
  if (records && !record(row)) return true;
  if (last_to_record_ != 0) return count_ < last_to_record_;
  const std::uint64_t before = environment().steps;
  const bool more = pass(row);
  later_work_ += environment().steps - before;
  if (more || !records || !is_searched() || count_ <= few_candidates) return more;
  // The chain cannot go on from where it stopped. Twice as many candidates each time make its restarts few.
  last_to_record_ = 2 * count_;
  return true;
}

bool SealedMemo::record(Row row) {
  if (inner_run_ != nullptr) {
    const RowView result = result_of(row);
    std::vector<TermId> keyed(result.begin(), result.end());
    keyed.push_back(recorded_key_);
    if (!recorded_.insert(keyed).second) return false;
  }
  if (!shape()->probes.empty()) result_entries_.add(entry_of_result(recorded_key_, row));
  std::vector<Position>& found = by_key_[recorded_key_].found;
  found.push_back(results_.size());
  results_.push_back(result_of(row));
  if (has_candidates()) std::swap(found.back(), found[random_() % found.size()]);
  return true;
}

bool SealedMemo::measure(Row row) {
  recorded_key_ = rdf::nowhere;
  count_ = to_skip_ = later_work_ = 0;
  const std::uint64_t before = environment().steps;
  const bool more = chain().push(row);
  if (environment().steps - before - later_work_ > fair_steps_a_result * (count_ + 1) ||
      (is_searched() && count_ > few_candidates)) {
    wasteful_keys_.insert(key_of(row));
    by_key_.emplace_back();
  }
  return more;
}

bool SealedMemo::replay_and_record(Row row, Position key) {
  Results& results = by_key_[key];
  const auto replay = [&](Position at) { return pass_result(row, results_[at]); };
  if (shape()->probes.empty() ? !std::ranges::all_of(results.found, replay)
                              : !result_entries_.search(entry_of_row(key, row), results_.size(), replay)) {
    return false;
  }
  if (results.is_whole) return true;
  recorded_key_ = key;
  count_ = 0;
  // In a SetRegion the chain drops other duplicates each time, so its results cannot be skipped by their number.
  to_skip_ = inner_run_ == nullptr ? results.found.size() : 0;
  if (inner_run_ != nullptr) inner_run_->set_apart(true);
  results.is_whole = chain().push(row);
  if (inner_run_ != nullptr) inner_run_->set_apart(false);
  return std::exchange(last_to_record_, 0) == 0 && results.is_whole;
}

bool OpenMemo::push(Row row) {
  if (!shape()) return chain().push(row);
  const auto [key, is_new] = keys_.insert(key_of(row));
  if (!has_results_) return !is_new || chain().push(row);
  rows_sent_.resize(keys_.size());
  if (rows_sent_[key] <= rows_for_themselves) {
    if (rows_sent_[key]++ < rows_for_themselves) return chain().push(row);
    first_.assign(row.begin(), row.end());
    first_[tag_] = key + 1;
    return chain().push(first_);
  }
  const std::vector<TermId> entry = entry_of_row(key, row);
  later_rows_.push_back(row);
  row_entries_.add(entry);
  return result_entries_.search(entry, results_.size(), [&](Position at) { return pass_result(row, results_[at]); });
}

bool OpenMemo::collect(Row row) {
  if (row[tag_] == no_term) return pass(row);
  const std::vector<TermId> entry = entry_of_result(row[tag_] - 1, row);
  const Position result = results_.size();
  results_.push_back(result_of(row));
  result_entries_.add(entry);
  const auto join = [&](Position at) { return pass_result(later_rows_[at], results_[result]); };
  return row_entries_.search(entry, later_rows_.size(), join) && pass_with(row, tag_, no_term);
}

}  // namespace wend::evaluation
