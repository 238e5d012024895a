#include "heuristics/pruner_host.hpp"

#include "rdf/vocabulary.hpp"
#include "sparql/query_text.hpp"

namespace wend::heuristics {

std::string PruningTask::name_of(rdf::TermId term) const {
  constexpr std::size_t longest_literal = 200;
  const rdf::TermView view = store.dictionary[term];
  if (view.is_literal() && view.value.size() > longest_literal) return "(a long text)";
  if (view.is_iri() && view.value == rdf::vocabulary::rdf_type) return "a";
  return to_text(sparql::Node(rdf::Term::of(view)), query, sparql::Iris::prefixed);
}

std::string PruningTask::name_of(const Edge& edge) const {
  const std::string predicate = (edge.incoming ? "^" : "") + name_of(edge.predicate);
  return edge.other == rdf::no_term ? predicate : predicate + " " + name_of(edge.other);
}

}  // namespace wend::heuristics
