#include "heuristics/grouping.hpp"

#include <boost/container_hash/hash.hpp>
#include <tuple>
#include "heuristics/frontier.hpp"
#include "heuristics/iri_shape.hpp"

namespace wend::heuristics {

std::uint64_t Grouping::group_of(ContextId context, bool is_ruled_out) {
  if (!task_.settings.summaries) return Frontier::rest + 1;
  Signature signature{.shape = shape_for(context),
                      .marks = resources_.marks(graph_[context].iri),
                      .is_ruled_out = is_ruled_out,
                      .is_covered = graph_[context].has_result};
  if (const ContextId finder = graph_[context].finder; finder != no_context) {
    signature.finder_types = resources_.types(graph_[finder].iri);
    signature.finder_has_result = graph_[finder].has_result;
  }
  const std::uint64_t group =
      boost::hash_value(std::tie(signature.shape, signature.marks, signature.finder_types, is_ruled_out,
                                 signature.is_covered, signature.finder_has_result));
  signatures_.try_emplace(group, signature);
  return group;
}

Grouping::ShapeId Grouping::shape_for(ContextId context) {
  // A shape that few IRIs have is a name, and would make a group of each.
  constexpr std::uint32_t least_sightings = 4;
  shape_of_context_.resize(graph_.size());
  ShapeId& id = shape_of_context_[context];
  if (id != rdf::no_term) return id;
  std::string shape = shape_of(task_.store.dictionary[graph_[context].iri].value);
  if (++sightings_[std::hash<std::string>()(shape)] < least_sightings) shape = generic_shape(shape);
  return id = shapes_.intern(rdf::TermView::literal(shape));
}

std::string Grouping::describe(std::uint64_t group) const {
  const auto entry = signatures_.find(group);
  if (entry == signatures_.end()) return "all others";
  const Signature& signature = entry->second;
  std::string text(shapes_[signature.shape].value);
  for (const Edge& edge : resources_.edges(signature.marks)) text += ", " + task_.name_of(edge);
  for (const Edge& edge : resources_.edges(signature.finder_types)) text += ", found by " + task_.name_of(edge);
  if (signature.is_ruled_out) text += ", of the wrong class";
  if (signature.is_covered) text += ", on a row already";
  return text;
}

std::size_t Grouping::bytes() const {
  return shapes_.bytes() + sightings_.bucket_count() * sizeof(decltype(sightings_)::value_type) +
         shape_of_context_.capacity() * sizeof(ShapeId) + signatures_.bucket_count() * sizeof(Signature);
}

}  // namespace wend::heuristics
