#include "query/links/solid/see_also_extractor.hpp"

#include <utility>

#include "query/links/solid/vocabulary.hpp"
#include "rdf/triple_filter.hpp"

namespace wend::query::solid {

SeeAlsoExtractor::SeeAlsoExtractor(Discovery& discovery) : discovery_(discovery), see_also_(discovery.term(see_also)) {}

void SeeAlsoExtractor::follow(TermId resource, StepId step, std::function<void()> then) {
  resources_.try_emplace(resource, step);
  discovery_.fetch_all(discovery_.objects(resource, see_also), step, std::move(then));
}

void SeeAlsoExtractor::name_triples(rdf::PackedTerms& patterns) const {
  rdf::add_pattern(patterns, rdf::any_iri_in(see_also));
}

void SeeAlsoExtractor::extract(const rdf::Quad& triple, LinkSink& /*links*/) {
  if (triple[1] != see_also_) return;
  if (const auto found = resources_.find(triple[0]); found != resources_.end()) {
    discovery_.fetch(triple[2], found->second);
  }
}

}  // namespace wend::query::solid
