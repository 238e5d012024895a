#pragma once

#include <optional>

#include "evaluation/store.hpp"

/// The triples in a store that have the constants of a pattern. These functions build no index, which would cost more
/// than their one pass.
namespace wend::query {

/// The ids of the pattern's constants, and `no_term` for its variables. None if the store has never seen one of them.
inline std::optional<rdf::Quad> constants_in(const evaluation::Store& store, const sparql::Triple& pattern) {
  rdf::Quad key{};
  std::size_t place = 0;
  for (const sparql::Node* node : {&pattern.subject, &pattern.predicate, &pattern.object}) {
    const auto* term = std::get_if<rdf::Term>(node);
    if (term != nullptr) key[place] = store.dictionary.find(term->view());
    if (term != nullptr && key[place] == rdf::no_term) return std::nullopt;
    ++place;
  }
  return key;
}

inline bool has_constants(const rdf::Quad& triple, const rdf::Quad& constants) {
  return rdf::masked(triple, rdf::mask_of(constants)) == constants;
}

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
