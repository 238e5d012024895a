#pragma once

#include "query/links/solid/discovery.hpp"

namespace wend::query::solid {

/// `rdfs:seeAlso`, from the resources of pods on which a backward step hangs, and from no others.
class SeeAlsoExtractor final : public LinkExtractor {
 public:
  explicit SeeAlsoExtractor(Discovery& discovery);

  /// Follows the resource's links, also those that later documents state. `then` waits for those known now.
  void follow(TermId resource, StepId step, std::function<void()> then);

  using LinkExtractor::extract;
  void name_triples(rdf::PackedTerms& patterns) const override;
  [[nodiscard]] bool reads_triples() const override { return !resources_.empty(); }
  void extract(const rdf::Quad& triple, LinkSink& links) override;

 private:
  Discovery& discovery_;
  TermId see_also_;
  boost::unordered_flat_map<TermId, StepId> resources_;
};

}  // namespace wend::query::solid
