#include "rdf/graph.hpp"

namespace wend::rdf {

bool Graph::insert(const Quad& quad) {
  if (!positions_.try_emplace(quad, size()).second) return false;
  quads_.push_back(quad);
  return true;
}

Position Graph::first(const Quad& key) const {
  const Mask mask = mask_of(key);
  if (mask == 0) return 0;
  if (mask == places_) {
    const auto found = positions_.find(key);
    return found == positions_.end() ? nowhere : found->second;
  }
  auto& index = indexes_[mask];
  while (index.size() < size()) index.add(masked(quads_[index.size()], mask));
  return index.first(key);
}

Position Graph::next(Mask mask, Position position) const {
  if (mask == 0) return position + 1;
  return mask == places_ ? nowhere : indexes_[mask].next(position);
}

}  // namespace wend::rdf
