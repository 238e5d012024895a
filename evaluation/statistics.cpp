#include "evaluation/statistics.hpp"

#include <boost/unordered/unordered_flat_set.hpp>

#include "base/checkpoint.hpp"

namespace wend::evaluation {

planner::Matches matches_in(const Store& store, const sparql::Triple& pattern) {
  constexpr double sample_size = 65'536;
  planner::Matches matches = store.count(pattern);
  if (matches.count == 0) return matches;
  const rdf::Quad key = store.constants_in(pattern).value();
  const rdf::Mask mask = rdf::mask_of(key);
  const rdf::Graph& graph = store.triples.contains(key) ? store.triples : store.quads;
  boost::unordered_flat_set<rdf::TermId> subjects;
  boost::unordered_flat_set<rdf::TermId> objects;
  double sampled = 0;
  for (rdf::Position at = graph.first(key); at < graph.size() && sampled < sample_size; at = graph.next(mask, at)) {
    checkpoint();
    subjects.insert(graph[at][0]);
    objects.insert(graph[at][2]);
    ++sampled;
  }
  matches.for_a_subject = sampled / static_cast<double>(subjects.size());
  matches.for_an_object = sampled / static_cast<double>(objects.size());
  return matches;
}

}  // namespace wend::evaluation
