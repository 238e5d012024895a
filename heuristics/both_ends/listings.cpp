#include "heuristics/both_ends/listings.hpp"

#include <algorithm>
#include <bit>
#include "rdf/iri.hpp"

namespace wend::heuristics {

namespace {

Listings::CapRisk risk_of(std::uint32_t length, std::uint32_t longest) {
  constexpr std::uint32_t least_cap = 10;
  // Duplicates, and links from a resource to itself, can leave a list a little short of the cap that cut it.
  if (length < least_cap || length < longest - longest / 50) return Listings::CapRisk::none;
  const bool is_round = longest % 50 == 0 || std::has_single_bit(longest);
  return is_round ? Listings::CapRisk::round : Listings::CapRisk::longest;
}

rdf::Quad listing_key(rdf::TermId resource, const Edge& edge) {
  return {resource, edge.predicate, edge.other, edge.incoming ? 1U : 0U};
}

}  // namespace

void Listings::add(rdf::TermId iri, const rdf::PackedTerms& triples) {
  rdf::Dictionary& terms = store_.dictionary;
  const std::string_view document = rdf::without_fragment(terms[iri].value);
  Lengths lengths;
  boost::unordered_flat_map<std::pair<rdf::TermId, bool>, std::uint32_t> by_predicate;
  for (rdf::PackedTerms::Reader reader(triples); !reader.done();) {
    const rdf::TermView subject = reader.next();
    const rdf::TermId predicate = terms.intern(reader.next());
    const rdf::TermView object = reader.next();
    ++lengths.statements;
    for (const bool incoming : {false, true}) {
      const rdf::TermView own = incoming ? object : subject;
      const rdf::TermView other = incoming ? subject : object;
      if (!own.is_iri() || rdf::without_fragment(own.value) != document) continue;
      ++lengths.links[incoming ? 1 : 0];
      std::uint32_t& longest = lengths.of_one_predicate[incoming ? 1 : 0];
      longest = std::max(longest, ++by_predicate[{predicate, incoming}]);
      if (!other.is_iri() || !predicates_.contains(predicate)) continue;
      const rdf::TermId resource = terms.intern(own);
      edges_[listing_key(resource, {predicate, terms.intern(other), incoming})] = 1;
      ++edges_[listing_key(resource, {predicate, rdf::no_term, incoming})];
    }
  }
  if (by_predicate.empty()) return;
  documents_[document] = lengths;
  Lengths& longest = longest_[origin_of(iri)];
  longest.statements = std::max(longest.statements, lengths.statements);
  for (const std::size_t way : {0, 1}) {
    longest.links[way] = std::max(longest.links[way], lengths.links[way]);
    longest.of_one_predicate[way] = std::max(longest.of_one_predicate[way], lengths.of_one_predicate[way]);
  }
}

bool Listings::lists(rdf::TermId resource, const Edge& edge) const {
  return edges_.contains(listing_key(resource, edge));
}

std::uint32_t Listings::length(rdf::TermId resource, const Edge& kind) const {
  const auto entry = edges_.find(listing_key(resource, kind));
  return entry == edges_.end() ? 0 : entry->second;
}

Listings::CapRisk Listings::cap_risk(rdf::TermId resource, const Edge& kind) const {
  const Lengths* own = document_of(resource);
  if (own == nullptr) return CapRisk::none;
  const Lengths& longest = longest_.at(origin_of(resource));
  const std::size_t way = kind.incoming ? 1 : 0;
  return std::max({risk_of(own->statements, longest.statements), risk_of(own->links[way], longest.links[way]),
                   risk_of(length(resource, kind), longest.of_one_predicate[way])});
}

std::string_view Listings::origin_of(rdf::TermId iri) const { return rdf::origin_of(store_.dictionary[iri].value); }

const Listings::Lengths* Listings::document_of(rdf::TermId resource) const {
  if (!store_.dictionary.is_iri(resource)) return nullptr;
  const auto entry = documents_.find(rdf::without_fragment(store_.dictionary[resource].value));
  return entry == documents_.end() ? nullptr : &entry->second;
}

}  // namespace wend::heuristics
