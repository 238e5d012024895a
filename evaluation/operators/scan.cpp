#include "evaluation/operators/scan.hpp"

#include <algorithm>
#include <bit>

namespace wend::evaluation {

Scan::Scan(const rdf::Graph& graph, std::vector<Place> places, bool sealed)
    : graph_(graph), places_(std::move(places)), sealed_(sealed) {
  for (std::size_t i = 0; i < places_.size(); ++i) constants_[i] = places_[i].constant;
}

bool Scan::push(Row row) {
  rdf::Quad key{};
  for (std::size_t i = 0; i < places_.size(); ++i) key[i] = places_[i].in(row);
  const rdf::Mask given = rdf::mask_of(key);
  if (waiting_.size() == 0) seen_ = graph_.size();
  const Position end = seen_;
  const Position first = graph_.first(key);
  const bool settled = first < end && static_cast<std::size_t>(std::popcount(given)) == places_.size();
  if (!sealed_ && !settled) keep(row, key);
  for (Position at = first; at < end; at = graph_.next(given, at)) {
    if (!join(row, given, graph_[at])) return false;
  }
  return true;
}

bool Scan::catch_up() {
  if (waiting_.size() == 0) seen_ = graph_.size();
  while (seen_ < graph_.size()) {
    if (seen_ % great_effort == 0) checkpoint(great_effort);
    const rdf::Quad quad = graph_[seen_++];
    if (!rdf::fits(quad, constants_)) continue;
    for (const rdf::Mask given : masks_) {
      for (Position at = by_key_.first(rdf::masked(quad, given)); at != rdf::nowhere; at = by_key_.next(at)) {
        if (!join(waiting_[at], given, quad)) return false;
      }
    }
  }
  return true;
}

void Scan::keep(RowView row, const rdf::Quad& key) {
  waiting_.push_back(row);
  by_key_.add(key);
  const rdf::Mask given = rdf::mask_of(key);
  if (std::ranges::find(masks_, given) == masks_.end()) masks_.push_back(given);
}

bool Scan::join(Row row, rdf::Mask given, rdf::Quad quad) {
  environment().step();
  const auto is_free = [given](std::size_t i) { return (given >> i & 1U) == 0; };
  bool agrees = true;  // One variable may stand in two places.
  for (std::size_t i = 0; i < places_.size(); ++i) {
    if (!is_free(i)) continue;
    TermId& value = row[places_[i].slot];
    agrees = agrees && (value == no_term || value == quad[i]);
    value = quad[i];
  }
  const bool more = !agrees || pass(row);
  for (std::size_t i = 0; i < places_.size(); ++i) {
    if (is_free(i)) row[places_[i].slot] = no_term;
  }
  return more;
}

}  // namespace wend::evaluation
