#pragma once

#include "query/links/link_extractor.hpp"
#include "rdf/triple_term.hpp"

namespace wend::query {

/// Gives a term as a link. Of a triple term it gives the subject and the object, and the predicate if asked.
inline void add_iris_in(rdf::TermId term, bool with_predicates, const rdf::Dictionary& terms, LinkSink& links) {
  while (terms.is_triple(term)) {
    const auto [subject, predicate, object] = rdf::parts_of(terms[term]);
    links.add({terms.find(subject)});
    if (with_predicates) links.add({terms.find(predicate)});
    term = terms.find(object);
  }
  links.add({term});
}

}  // namespace wend::query
