#include "rdf/triple_filter.hpp"

namespace wend::rdf {
namespace {

bool matches(const Term& wanted, TermView term) {
  if (wanted.kind == TermKind::blank) return term.is_iri() && term.value.starts_with(wanted.value);
  return wanted.kind == TermKind::unbound || wanted.view() == term;
}

}  // namespace

TripleFilter::TripleFilter(const PackedTerms& patterns) {
  for (PackedTerms::Reader reader(patterns); !reader.done();) {
    for (Term& term : patterns_.emplace_back()) term = Term::of(reader.next());
    const std::string& predicate = patterns_.back()[1].value;
    clues_.push_back(predicate.empty() ? Clue{} : Clue{predicate.size(), predicate.back()});
  }
}

bool TripleFilter::accepts(TermView subject, TermView predicate, TermView object) const {
  for (std::size_t i = 0; i < clues_.size(); ++i) {
    const auto [length, last] = clues_[i];
    if (length > predicate.value.size() || (length > 0 && predicate.value[length - 1] != last)) continue;
    const std::array<Term, 3>& pattern = patterns_[i];
    if (matches(pattern[1], predicate) && matches(pattern[2], object) && matches(pattern[0], subject)) return true;
  }
  return false;
}

}  // namespace wend::rdf
