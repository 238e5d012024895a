#pragma once

#include "evaluation/store.hpp"
#include "heuristics/node_messages.hpp"

namespace wend::heuristics {

/// Calls `visit` with the other end of each edge of this kind that the store gives the resource.
template <class Visit>
void for_each_neighbour(const evaluation::Store& store, rdf::TermId resource, const Edge& kind, const Visit& visit) {
  const rdf::Quad key =
      kind.incoming ? rdf::Quad{rdf::no_term, kind.predicate, resource} : rdf::Quad{resource, kind.predicate};
  store.triples.for_each(key, [&](const rdf::Quad& triple) { visit(triple[kind.incoming ? 0 : 2]); });
}

}  // namespace wend::heuristics
