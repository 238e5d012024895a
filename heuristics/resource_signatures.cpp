#include "heuristics/resource_signatures.hpp"

#include <limits>
#include "rdf/vocabulary.hpp"

namespace wend::heuristics {

namespace {

constexpr std::size_t mark_count = std::numeric_limits<ResourceSignatures::Marks>::digits;

}  // namespace

ResourceSignatures::ResourceSignatures(evaluation::Store& store)
    : store_(store), rdf_type_(store.dictionary.intern(rdf::TermView::iri(rdf::vocabulary::rdf_type))) {}

ResourceSignatures::Marks ResourceSignatures::catch_up(rdf::TermId about,
                                                       const std::function<void(rdf::TermId)>& changed) {
  Marks told = 0;
  marks_.resize(store_.dictionary.size());
  const auto give = [&](rdf::TermId term, const Edge& edge) {
    if (!store_.dictionary.is_iri(term)) return;
    const Marks mark = mark_of(edge);
    if (term == about) told |= mark;
    if ((marks_[term] & mark) != 0) return;
    marks_[term] |= mark;
    changed(term);
  };
  for (; seen_ < store_.triples.size(); ++seen_) {
    const auto [subject, predicate, object, graph] = store_.triples[seen_];
    give(subject, {predicate, predicate == rdf_type_ ? object : rdf::no_term});
    if (predicate != rdf_type_) give(object, {.predicate = predicate, .incoming = true});
  }
  return told;
}

ResourceSignatures::Marks ResourceSignatures::mark_of(const Edge& edge) {
  const bool is_type = edge.other != rdf::no_term;
  const std::uint64_t key =
      std::uint64_t{is_type ? edge.other : edge.predicate} << 2U | (is_type ? 2U : 0U) | (edge.incoming ? 1U : 0U);
  const auto [entry, is_new] = by_edge_.try_emplace(key, Marks{1} << (by_edge_.size() % mark_count));
  if (is_new && edges_.size() < mark_count) {
    edges_.push_back(edge);
    if (is_type) type_marks_ |= entry->second;
  }
  return entry->second;
}

std::vector<Edge> ResourceSignatures::edges(Marks marks) const {
  std::vector<Edge> found;
  for (std::size_t bit = 0; bit < edges_.size(); ++bit) {
    if ((marks >> bit & 1U) != 0) found.push_back(edges_[bit]);
  }
  return found;
}

}  // namespace wend::heuristics
