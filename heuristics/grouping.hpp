#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <string>
#include <vector>
#include "heuristics/context_graph.hpp"
#include "heuristics/pruner_host.hpp"
#include "heuristics/resource_signatures.hpp"

namespace wend::heuristics {

/// Names the group of a waiting look-up by all that is known of it before it is made.
class Grouping {
 public:
  Grouping(const PruningTask& task, const ContextGraph& graph, const ResourceSignatures& resources)
      : task_(task), graph_(graph), resources_(resources) {}

  /// The key of the look-up's group. `is_ruled_out` says that the vocabulary rules its class out.
  std::uint64_t group_of(ContextId context, bool is_ruled_out, bool is_optional);
  [[nodiscard]] std::string describe(std::uint64_t group) const;
  /// A name for the group that is the same in each query with the same predicates.
  [[nodiscard]] std::string memory_key(NodeId node, std::uint64_t group) const;

 private:
  using ShapeId = rdf::TermId;
  struct Signature {
    ShapeId shape = 0;
    ResourceSignatures::Marks marks = 0, finder_types = 0;
    bool is_ruled_out = false, is_covered = false, finder_has_result = false, is_optional = false;
  };

  ShapeId shape_for(ContextId context);

  const PruningTask& task_;
  const ContextGraph& graph_;
  const ResourceSignatures& resources_;
  rdf::Dictionary shapes_;
  boost::unordered_flat_map<std::size_t, std::uint32_t> sightings_;  ///< By the hash of a shape.
  std::vector<ShapeId> shape_of_context_;
  boost::unordered_flat_map<std::uint64_t, Signature> signatures_;
};

}  // namespace wend::heuristics
