#include "rdf/triple_filter.hpp"

#include <algorithm>

namespace wend::rdf {
namespace {

bool fits(const Term& wanted, TermView term) {
  if (wanted.kind == TermKind::blank) {
    // IRIs differ least at their starts.
    const std::size_t size = wanted.value.size();
    return term.is_iri() && term.value.size() >= size &&
           (size == 0 || (term.value[size - 1] == wanted.value.back() && term.value.starts_with(wanted.value)));
  }
  return wanted.kind == TermKind::unbound || (wanted.value.size() == term.value.size() && wanted.view() == term);
}

}  // namespace

TripleFilter::TripleFilter(const PackedTerms& patterns) {
  for (PackedTerms::Reader reader(patterns); !reader.done();) {
    for (Term& term : patterns_.emplace_back()) term = Term::of(reader.next());
  }
}

bool TripleFilter::accepts(TermView subject, TermView predicate, TermView object) const {
  return std::ranges::any_of(patterns_, [&](const auto& pattern) {
    return fits(pattern[1], predicate) && fits(pattern[2], object) && fits(pattern[0], subject);
  });
}

}  // namespace wend::rdf
