#include "heuristics/grouping.hpp"

#include <boost/container_hash/hash.hpp>
#include <tuple>
#include "heuristics/frontier.hpp"
#include "heuristics/iri_shape.hpp"

namespace wend::heuristics {

std::uint64_t Grouping::group_of(ContextId context, bool is_ruled_out, bool is_optional) {
  if (!task_.settings.summaries) return Frontier::rest + (is_optional ? 2 : 1);
  Signature signature{.shape = shape_for(context),
                      .marks = resources_.marks(graph_[context].iri),
                      .is_ruled_out = is_ruled_out,
                      .is_covered = graph_[context].has_result,
                      .is_optional = is_optional};
  if (const ContextId finder = graph_[context].finder; finder != no_context) {
    signature.finder_types = resources_.types(graph_[finder].iri);
    signature.finder_has_result = graph_[finder].has_result;
  }
  const std::uint64_t group =
      boost::hash_value(std::tie(signature.shape, signature.marks, signature.finder_types, is_ruled_out,
                                 signature.is_covered, signature.finder_has_result, is_optional));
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

std::string Grouping::memory_key(NodeId node, std::uint64_t group) const {
  const auto hash_of = [](std::string_view text) {  // FNV-1a, which is the same in every build.
    std::uint64_t hash = 0xcbf29ce484222325U;
    for (const char c : text) hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001b3U;
    return hash;
  };
  const auto iri = [this](TermId term) { return std::string(task_.store.dictionary[term].value) + " "; };
  std::string text = std::to_string(node) + " ";
  for (const evaluation::RequiredPattern& pattern : task_.evaluation.outline().required) {
    for (const auto& [predicate, inverse] : pattern.steps) text += (inverse ? "^" : "") + iri(predicate);
  }
  const auto entry = signatures_.find(group);
  const Signature signature = entry == signatures_.end() ? Signature() : entry->second;
  text += shapes_[signature.shape].value;
  for (const bool flag :
       {signature.is_ruled_out, signature.is_covered, signature.finder_has_result, signature.is_optional}) {
    text += flag ? '1' : '0';
  }
  // Marks are numbered as they come, so their order must not matter.
  std::uint64_t hash = hash_of(text);
  for (const Edge& edge : resources_.edges(signature.marks)) {
    hash += hash_of((edge.incoming ? "^" : "") + iri(edge.predicate) + iri(edge.other));
  }
  for (const Edge& edge : resources_.edges(signature.finder_types)) hash += hash_of("found by " + iri(edge.other));
  return "group " + std::to_string(hash);
}

}  // namespace wend::heuristics
