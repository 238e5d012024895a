#include "query/links/document_index.hpp"

#include <algorithm>
#include <tuple>

#include "base/checkpoint.hpp"
#include "rdf/iri.hpp"

namespace wend::query {

DocumentIndex::DocumentIndex(const DocumentView& document, const rdf::Dictionary& terms)
    : url_(document.url), asked_(rdf::without_fragment(terms[document.lookup.iri].value)) {
  for (rdf::PackedTerms::Reader reader(document.triples); !reader.done(); checkpoint()) {
    triples_.push_back({reader.next(), reader.next().value, reader.next()});
  }
  std::ranges::sort(triples_, {}, [](const Triple& t) { return std::tie(t.predicate, t.subject, t.object); });
}

std::span<const DocumentIndex::Triple> DocumentIndex::with(std::string_view predicate) const {
  const auto found = std::ranges::equal_range(triples_, predicate, {}, &Triple::predicate);
  return {found.begin(), found.end()};
}

std::span<const DocumentIndex::Triple> DocumentIndex::with(rdf::TermView subject, std::string_view predicate) const {
  const auto found = std::ranges::equal_range(with(predicate), subject, {}, &Triple::subject);
  return {found.begin(), found.end()};
}

rdf::TermView DocumentIndex::object(rdf::TermView subject, std::string_view predicate) const {
  const std::span<const Triple> found = with(subject, predicate);
  return found.empty() ? rdf::TermView{} : found.front().object;
}

bool DocumentIndex::is_own(rdf::TermView term) const {
  const std::string_view document = rdf::without_fragment(term.value);
  return term.is_iri() && (document == url_ || document == asked_);
}

}  // namespace wend::query
