#include "query/links/solid/storage_extractor.hpp"

#include <algorithm>

#include "query/links/solid/vocabulary.hpp"
#include "rdf/triple_filter.hpp"
#include "rdf/vocabulary.hpp"

namespace wend::query::solid {
namespace {

/// Containers that are tried above a resource.
constexpr std::size_t max_climb = 32;

}  // namespace

void StorageExtractor::find(TermId resource, StepId step, const Found& found) {
  if (const TermIds named = discovery_.objects(resource, storage); !named.empty()) return found(named);
  const std::string_view document = discovery_.document_of(resource);
  if (std::ranges::count(document, '/') > static_cast<std::ptrdiff_t>(max_climb + 2)) return found({});

  constexpr std::string_view well_known = ".well-known/solid";
  const Discovery::Headers* headers = discovery_.headers_of(resource);
  std::string_view described = headers == nullptr ? std::string_view{} : headers->storage_description;
  described = described.ends_with(well_known) ? described.substr(0, described.size() - well_known.size()) : "";
  described = document.starts_with(described) ? document.substr(0, described.size()) : "";
  climb(document.ends_with('/') ? document : container_above(document), described, step, found);
}

void StorageExtractor::name_triples(rdf::PackedTerms& patterns) const {
  rdf::add_pattern(patterns, rdf::TermView::iri(rdf::vocabulary::rdf_type), rdf::any_iri_in(storage_class));
}

void StorageExtractor::climb(std::string_view container, std::string_view described, StepId step, const Found& found) {
  if (container.empty()) return found({});
  const TermId id = discovery_.term(container);
  discovery_.probe(id, step);
  discovery_.after({id}, [=, this] {
    // A private root cannot say what it is. Going on would take the whole server for the pod.
    if (is_storage(id) || (container == described && discovery_.has_failed(id))) return found({id});
    climb(container == described ? "" : container_above(container), described, step, found);
  });
}

bool StorageExtractor::is_storage(TermId container) const {
  const Discovery::Headers* headers = discovery_.headers_of(container);
  return (headers != nullptr && headers->is_storage) ||
         discovery_.triples().contains(
             {container, discovery_.term(rdf::vocabulary::rdf_type), discovery_.term(storage_class)});
}

}  // namespace wend::query::solid
