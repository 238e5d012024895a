#include "rdf/graph.hpp"

namespace wend::rdf {

bool Graph::insert(const Quad& quad) {
  if (position_of(quad) != nowhere) return false;
  quads_.push_back(quad);
  positions_.add(IdsHash()(quad), size() - 1);
  return true;
}

Position Graph::position_of(const Quad& quad) const {
  return positions_.find(IdsHash()(quad), [&](Position at) { return quads_[at] == quad; });
}

void Graph::prefetch(std::span<const Quad> quads) const {
  for (const Quad& quad : quads) positions_.prefetch(IdsHash()(quad));
  for (const Quad& quad : quads) {
    if (const Position at = positions_.candidate(IdsHash()(quad)); at != nowhere) __builtin_prefetch(&quads_[at]);
  }
}

Position Graph::first(const Quad& key) const {
  const Mask mask = mask_of(key);
  if (mask == 0) return 0;
  if (mask == places_) return position_of(key);
  auto& index = indexes_[mask];
  while (index.size() < size()) index.add(masked(quads_[index.size()], mask));
  return index.first(key);
}

Position Graph::next(Mask mask, Position position) const {
  if (mask == 0) return position + 1;
  return mask == places_ ? nowhere : indexes_[mask].next(position);
}

}  // namespace wend::rdf
