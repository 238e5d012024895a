#include "evaluation/remote/remote_join.hpp"

namespace wend::evaluation {

bool RemoteJoin::push(Row row) {
  std::vector<TermId> values;
  values.reserve(shape_.known.size());
  for (const Place& place : shape_.known) values.push_back(place.in(row));
  const std::vector<TermId> key = source_.key_of(values);
  Solutions& solutions = source_.solutions();
  const auto join_row = [&](Position solution) { return join(row, solution); };
  if (shape_.sealed) {
    const BindJoinSource::Fate fate = source_.fate_of(values);
    if (fate == BindJoinSource::Fate::joined) return solutions.search(key, solutions.size(), join_row);
    return fate == BindJoinSource::Fate::dropped || pass(row);
  }

  // A row that may never hold is no reason to fail.
  if (shape_.ends_with_endpoint && key.back() == no_term && row[standing] != proven) return pass(row);
  const Position number = source_.ask(key);
  if (unchanged_.contains(number)) return pass(row);
  waiting_.push_back(row);
  by_key_.add(number);
  return solutions.search(key, solutions_seen_, join_row);
}

bool RemoteJoin::behind() const {
  return solutions_seen_ < source_.solutions().size() || unchanged_seen_ < source_.unchanged().size();
}

bool RemoteJoin::catch_up() {
  while (solutions_seen_ < source_.solutions().size()) {
    environment().step();
    const Position solution = solutions_seen_++;
    for (const Position key : source_.keys_of(source_.solutions()[solution])) {
      for (Position at = by_key_.first(key); at != rdf::nowhere; at = by_key_.next(at)) {
        if (!join(waiting_[at], solution)) return false;
      }
    }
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
