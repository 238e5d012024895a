#pragma once

#include "query/links/solid/discovery.hpp"

namespace wend::query::solid {

/// The members of a container, and those of the containers within it, but for files that it marks as not RDF.
class ContainerExtractor final : public LinkExtractor {
 public:
  explicit ContainerExtractor(Discovery& discovery);

  /// Reads the resource, and all that it contains.
  void walk(TermId resource, StepId step);

  using LinkExtractor::extract;
  void name_triples(rdf::PackedTerms& patterns) const override;
  [[nodiscard]] bool reads_triples() const override { return !walked_.empty(); }
  void extract(const rdf::Quad& triple, LinkSink& links) override;

 private:
  void add_members(TermIds members, StepId step);
  [[nodiscard]] bool may_be_rdf(TermId member) const;

  Discovery& discovery_;
  TermId contains_;
  boost::unordered_flat_map<TermId, StepId> walked_;
};

}  // namespace wend::query::solid
