#pragma once

#include "query/links/solid/discovery.hpp"

namespace wend::query::solid {

/// The root of a pod: what `pim:storage` names, or the nearest container above a resource that calls itself a storage.
class StorageExtractor final : public LinkExtractor {
 public:
  /// Takes the roots. There may be none.
  using Found = std::function<void(const TermIds&)>;

  explicit StorageExtractor(Discovery& discovery) : discovery_(discovery) {}

  /// The resource's look-up must have ended.
  void find(TermId resource, StepId step, const Found& found);

  void name_triples(rdf::PackedTerms& patterns) const override;

 private:
  /// `described` is the container at whose root the server says that the storage's description lies, if it does.
  void climb(std::string_view container, std::string_view described, StepId step, const Found& found);
  [[nodiscard]] bool is_storage(TermId container) const;

  Discovery& discovery_;
};

}  // namespace wend::query::solid
