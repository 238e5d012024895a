#include "evaluation/operators/closure.hpp"

namespace wend::evaluation {

bool Closure::push(Row row) {
  width_ = row.size();
  const Position walk = walk_from(shape_.graph.in(row), shape_.start.in(row));
  const TermId end = shape_.end.in(row);
  if (shape_.sealed) {
    catch_up();
  } else {
    waiting_.push_back(row);
    by_walk_and_end_.add({walk, end});
  }
  if (end != no_term) return walks_.reached.find(Pair{walk, end}) == rdf::nowhere || pass(row);
  const auto& chains = walks_.reached_by_walk;
  for (Position at = chains.first(walk); at != rdf::nowhere; at = chains.next(at)) {
    if (!pass_with(row, shape_.end.slot, walks_.reached[at][1])) return false;
  }
  return true;
}

void Closure::stepped(RowView row) {
  Resource& resource = resources_[known_.find(Pair{shape_.graph.in(row), row[shape_.from]})];
  resource.targets.push_back(row[shape_.to]);
  ++links_;
  for (const Position walk : resource.walks) agenda_.push_back({walk, row[shape_.to]});
}

bool Closure::catch_up() {
  while (!agenda_.empty()) {
    environment().step();
    const Pair arrival = agenda_.front();
    agenda_.pop_front();
    const auto [walk, resource] = arrival;
    if (!walks_.reached.insert(arrival).second) continue;
    walks_.reached_by_walk.add(walk);
    if (shape_.transitive && resource != walks_.starts[walk][1]) go_on(walk, resource);
    if (!wake(arrival, resource) || !wake({walk, no_term}, resource)) return false;
  }
  return true;
}

std::size_t Closure::bytes() const {
  return known_.bytes() + resources_.size() * sizeof(Resource) + links_ * sizeof(TermId) + walks_.starts.bytes() +
         walks_.reached.bytes() + walks_.reached_by_walk.bytes() + agenda_.size() * sizeof(Pair) + waiting_.bytes() +
         by_walk_and_end_.bytes();
}

Position Closure::walk_from(TermId graph, TermId start) {
  // A sealed pass forgets old walks once they take more room than the links from which they can be made again.
  const Pair key{graph, start};
  if (shape_.sealed && walks_.reached.size() > 2 * links_ && walks_.starts.find(key) == rdf::nowhere) walks_ = {};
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
  for (const TermId target : resource.targets) agenda_.push_back({walk, target});
}

bool Closure::wake(const Pair& key, TermId end) {
  for (Position at = by_walk_and_end_.first(key); at != rdf::nowhere; at = by_walk_and_end_.next(at)) {
    if (!pass_joined(waiting_[at], shape_.end, end)) return false;
  }
  return true;
}

}  // namespace wend::evaluation
