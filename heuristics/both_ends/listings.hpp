#pragma once

#include <array>
#include <boost/unordered/unordered_flat_map.hpp>
#include <cstdint>
#include <set>
#include <string_view>
#include "evaluation/store.hpp"
#include "heuristics/node_messages.hpp"

namespace wend::heuristics {

/// What each document says about its own resources. The store merges all documents, and so cannot tell which end of a
/// link has listed it.
class Listings {
 public:
  /// Whether a host that cuts long lists may have cut this one.
  enum class CapRisk : std::uint8_t {
    none,     ///< The host has served a longer one.
    longest,  ///< It has served none that is longer.
    round,    ///< Nor that, and its length is a round number.
  };

  /// Only links with one of the `predicates` are recorded.
  Listings(evaluation::Store& store, std::set<rdf::TermId> predicates)
      : store_(store), predicates_(std::move(predicates)) {}

  /// A look-up of `iri` has brought these triples.
  void add(rdf::TermId iri, const rdf::PackedTerms& triples);

  /// Whether the resource's own document was read, and mentions a resource of its own.
  [[nodiscard]] bool describes(rdf::TermId resource) const { return document_of(resource) != nullptr; }
  /// Whether the resource's own document states this edge of it.
  [[nodiscard]] bool lists(rdf::TermId resource, const Edge& edge) const;
  /// How many edges of this kind the resource's own document states.
  [[nodiscard]] std::uint32_t length(rdf::TermId resource, const Edge& kind) const;
  [[nodiscard]] CapRisk cap_risk(rdf::TermId resource, const Edge& kind) const;
  /// The scheme and authority of an IRI.
  [[nodiscard]] std::string_view origin_of(rdf::TermId iri) const;
  /// Whether a document has come from the IRI's host.
  [[nodiscard]] bool knows_host_of(rdf::TermId iri) const { return longest_.contains(origin_of(iri)); }

 private:
  /// The things that a host may cap. Arrays have the outgoing links first, and then the incoming ones.
  struct Lengths {
    std::uint32_t statements = 0;
    std::array<std::uint32_t, 2> links{};
    std::array<std::uint32_t, 2> of_one_predicate{};
  };
  /// Resource, predicate, other end, and 1 if the edge is incoming.
  using Key = rdf::Quad;
  template <class Value>
  using ByText = boost::unordered_flat_map<std::string_view, Value, std::hash<std::string_view>>;

  [[nodiscard]] const Lengths* document_of(rdf::TermId resource) const;

  evaluation::Store& store_;
  std::set<rdf::TermId> predicates_;
  ByText<Lengths> documents_, longest_;                                ///< By IRI without fragment, and by origin.
  boost::unordered_flat_map<Key, std::uint32_t, rdf::IdsHash> edges_;  ///< With no other end, a list's length.
};

}  // namespace wend::heuristics
