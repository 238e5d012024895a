#pragma once

#include "evaluation/store.hpp"

/// The triples in a store that have the constants of a pattern. These functions build no index, which would cost more
/// than their one pass.
namespace wend::query {

/// Visits the triples of the default graph, and those that only named graphs have, while `visit` returns true.
template <class Visit>
void for_each_triple(const evaluation::Store& store, const Visit& visit) {
  for (rdf::Position at = 0; at < store.triples.size(); ++at) {
    if (!visit(store.triples[at])) return;
  }
  for (rdf::Position at = 0; at < store.quads.size(); ++at) {
    const rdf::Quad triple = rdf::masked(store.quads[at], rdf::triple_mask);
    if (!store.triples.contains(triple) && !visit(triple)) return;
  }
}

}  // namespace wend::query
