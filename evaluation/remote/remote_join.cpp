#include "evaluation/remote/remote_join.hpp"

namespace wend::evaluation {
namespace {

std::vector<TermId> values_in(RowView row, const std::vector<Place>& places) {
  std::vector<TermId> values;
  values.reserve(places.size());
  for (const Place& place : places) values.push_back(place.in(row));
  return values;
}

}  // namespace

bool RemoteJoin::push(Row row) {
  const std::vector<TermId> known = values_in(row, shape_.known);
  const std::vector<TermId> key = source_.key_of(known);
  // The key has only what can be sent, which may be far less than the row binds. So all values go into the search.
  const std::vector<TermId> values = values_in(row, shape_.columns);
  Solutions& solutions = source_.solutions();
  const auto join_row = [&](Position solution) { return !has_key(solutions[solution], key) || join(row, solution); };
  if (shape_.sealed) {
    const BindJoinSource::Fate fate = source_.fate_of(known);
    if (fate == BindJoinSource::Fate::joined) return solutions.search(values, solutions.size(), join_row);
    return fate == BindJoinSource::Fate::dropped || pass(row);
  }

  // A row that may never hold is no reason to fail.
  if (shape_.ends_with_endpoint && key.back() == no_term && row[standing] != proven) return pass(row);
  const Position number = source_.ask(key);
  if (unchanged_.contains(number)) return pass(row);
  waiting_.push_back(row);
  waiting_values_.add(values);
  waiting_keys_.push_back(key);
  by_key_.add(number);
  return solutions.search(values, solutions_seen_, join_row);
}

bool RemoteJoin::behind() const {
  return solutions_seen_ < source_.solutions().size() || unchanged_seen_ < source_.unchanged().size();
}

bool RemoteJoin::catch_up() {
  while (solutions_seen_ < source_.solutions().size()) {
    environment().step();
    const Position solution = solutions_seen_++;
    const RowView stored = source_.solutions()[solution];
    const std::vector<TermId> values(stored.begin(), stored.end());
    const auto join_row = [&](Position at) {
      return !has_key(values, waiting_keys_[at]) || join(waiting_[at], solution);
    };
    if (!waiting_values_.search(values, waiting_.size(), join_row)) return false;
  }
  while (unchanged_seen_ < source_.unchanged().size()) {
    const Position key = source_.unchanged()[unchanged_seen_++];
    unchanged_.insert(key);
    for (Position at = by_key_.first(key); at != rdf::nowhere; at = by_key_.next(at)) {
      if (!pass(waiting_[at])) return false;
    }
  }
  return true;
}

bool RemoteJoin::join(Row row, Position solution) {
  environment().step();
  const RowView values = source_.solutions()[solution];
  Slots filled;
  bool agrees = true;
  for (std::size_t column = 0; column < values.size(); ++column) {
    const Place place = shape_.columns[column];
    if (values[column] == no_term || place.in(row) == values[column]) continue;
    agrees = place.in(row) == no_term;
    if (!agrees) break;
    row[place.slot] = values[column];
    filled.push_back(place.slot);
  }
  const bool more = !agrees || pass(row);
  for (const Slot slot : filled) row[slot] = no_term;
  return more;
}

}  // namespace wend::evaluation
