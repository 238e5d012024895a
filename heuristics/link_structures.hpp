#pragma once

#include <boost/unordered/unordered_flat_set.hpp>
#include <map>
#include <optional>
#include "evaluation/store.hpp"
#include "heuristics/context_graph.hpp"
#include "heuristics/edges.hpp"
#include "heuristics/node_messages.hpp"

namespace wend::heuristics {

/// A predicate that leads from the resources of one query node to those of a later one.
struct NodeLink {
  NodeId from = 0, to = 0;
  Edge edge;  ///< As the star of `from` has it, with no `other`.

  /// Calls `visit` with each IRI to which it leads from a resource.
  template <class Visit>
  void follow(const evaluation::Store& store, TermId resource, const Visit& visit) const {
    for_each_neighbour(store, resource, edge, [&](TermId other) {
      if (store.dictionary.is_iri(other)) visit(other);
    });
  }
};

/// For each pair of query nodes, the paper's two link structures: which predicates join their resources in the rows
/// that gave results, and which in those that gave none.
class LinkStructures {
 public:
  struct Finding {
    NodeLink link;
    std::uint64_t pairs = 0;             ///< Of resources, in results.
    double results = 0, no_results = 0;  ///< The shares of the pairs that have the link.
  };

  LinkStructures(const evaluation::Store& store, const ContextGraph& graph) : store_(store), graph_(graph) {}

  void add(const ContextPath& path, bool results);
  /// How many pairs of their resources have been on results.
  [[nodiscard]] std::size_t result_pairs(NodeId from, NodeId to) const;
  /// The link that most results have.
  [[nodiscard]] std::optional<Finding> strongest(NodeId from, NodeId to) const;

 private:
  struct Structure {
    std::map<Edge, std::uint64_t> weights;
    boost::unordered_flat_set<std::pair<ContextId, ContextId>> pairs;

    [[nodiscard]] double share(const Edge& edge) const;
  };
  struct Pair {
    Structure results, no_results;
  };

  void add(ContextId from, ContextId to, Structure& structure) const;

  const evaluation::Store& store_;
  const ContextGraph& graph_;
  std::map<std::pair<NodeId, NodeId>, Pair> structures_;
};

}  // namespace wend::heuristics
