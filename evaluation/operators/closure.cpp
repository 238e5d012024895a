#include "evaluation/operators/closure.hpp"

#include <algorithm>

namespace wend::evaluation {

bool Closure::push(Row row) {
  width_ = row.size();
  const Position walk = walk_from(shape_.graph.in(row), shape_.start.in(row));
  const TermId end = shape_.end.in(row);
  if (!shape_.sealed) {
    waiting_.push_back(row);
    by_walk_and_end_.add({walk, end});
  }
  bool is_settled = false, more = true;
  if (end != no_term) {
    const Position reached = walks_.reached.find(Pair{walk, end});
    is_settled = reached != rdf::nowhere;
    more = !is_settled || pass_reached(row, reached);
  } else {
    const auto& chains = walks_.reached_by_walk;
    for (Position at = chains.first(walk); more && at != rdf::nowhere; at = chains.next(at))
      more = pass_reached(row, at);
    is_settled = !more;
  }
  return shape_.sealed && !is_settled ? walk_on(row, walk, end) : more;
}

bool Closure::walk_on(Row row, Position walk, TermId end) {
  constexpr std::size_t arrivals_an_empty_agenda = 48;
  if (auto unfinished = walks_.unfinished.extract(walk)) {
    agenda_.swap(unfinished.mapped());
    walks_.unfinished_size -= agenda_.size() + arrivals_an_empty_agenda;
  }
  bool is_settled = false, more = true;
  while (!is_settled && !agenda_.empty()) {
    const Position reached = arrive();
    if (reached == rdf::nowhere || (end != no_term && walks_.reached[reached][1] != end)) continue;
    more = pass_reached(row, reached);
    is_settled = !more || end != no_term;
  }
  if (!agenda_.empty()) {
    walks_.unfinished_size += agenda_.size() + arrivals_an_empty_agenda;
    walks_.unfinished[walk].swap(agenda_);
  }
  return more;
}

void Closure::stepped(RowView row) {
  Resource& resource = resources_[known_.find(Pair{shape_.graph.in(row), row[shape_.from]})];
  resource.targets.push_back(row[shape_.to]);
  ++links_;
  for (const Position walk : resource.walks) agenda_.push_back({walk, row[shape_.to], row[shape_.from]});
}

std::vector<TermId> Closure::trail_of(TermId number) const {
  constexpr std::size_t longest = 24;
  const TermId walk = walks_.reached[number - 1][0];
  const TermId start = walks_.starts[walk][1];
  std::vector<TermId> trail{walks_.reached[number - 1][1]};
  for (TermId via = walks_.via[number - 1]; via != no_term && trail.size() < longest;) {
    trail.push_back(via);
    via = via == start ? no_term : walks_.via[walks_.reached.find(Pair{walk, via})];
  }
  std::ranges::reverse(trail);
  return trail;
}

bool Closure::catch_up() {
  while (!agenda_.empty()) {
    const Pair key{agenda_.front().walk, agenda_.front().resource};
    const Position reached = arrive();
    if (reached != rdf::nowhere && !(wake(key, reached) && wake({key[0], no_term}, reached))) return false;
  }
  return true;
}

Position Closure::arrive() {
  environment().step();
  const auto [walk, resource, via] = agenda_.front();
  agenda_.pop_front();
  const auto [reached, is_new] = walks_.reached.insert(Pair{walk, resource});
  if (!is_new) return rdf::nowhere;
  if (shape_.trail != 0) walks_.via.push_back(via);
  walks_.reached_by_walk.add(walk);
  if (shape_.transitive && resource != walks_.starts[walk][1]) go_on(walk, resource);
  return reached;
}

Position Closure::walk_from(TermId graph, TermId start) {
  // A sealed pass forgets old walks once they take more room than the links from which they can be made again.
  const Pair key{graph, start};
  constexpr std::size_t always_kept = 4096;
  const std::size_t kept = walks_.reached.size() + walks_.unfinished_size;
  if (shape_.sealed && kept > 2 * links_ + always_kept && walks_.starts.find(key) == rdf::nowhere) walks_ = {};
  const auto [walk, is_new] = walks_.starts.insert(key);
  if (is_new && shape_.reflexive) agenda_.push_back({walk, start});
  if (is_new) go_on(walk, start);
  return walk;
}

void Closure::go_on(Position walk, TermId from) {
  const TermId graph = walks_.starts[walk][0];
  const auto [index, is_new] = known_.insert(Pair{graph, from});
  if (is_new) {
    resources_.emplace_back();
    std::vector<TermId> row(width_);
    if (shape_.graph.is_slot()) row[shape_.graph.slot] = graph;
    row[shape_.from] = from;
    step_.push(row);
  }
  Resource& resource = resources_[index];
  if (!shape_.sealed) resource.walks.push_back(walk);
  for (const TermId target : resource.targets) agenda_.push_back({walk, target, from});
}

bool Closure::wake(const Pair& key, Position reached) {
  for (Position at = by_walk_and_end_.first(key); at != rdf::nowhere; at = by_walk_and_end_.next(at)) {
    if (!pass_reached(waiting_[at], reached)) return false;
  }
  return true;
}

bool Closure::pass_reached(Row row, Position reached) {
  const TermId end = walks_.reached[reached][1];
  if (shape_.trail == 0) return pass_joined(row, shape_.end, end);
  const TermId before = std::exchange(row[shape_.trail], reached + 1);
  const bool more = pass_joined(row, shape_.end, end);
  row[shape_.trail] = before;
  return more;
}

}  // namespace wend::evaluation
