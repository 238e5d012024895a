#pragma once

#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "evaluation/compiler/flow.hpp"
#include "evaluation/compiler/liveness.hpp"
#include "evaluation/operators/dereference.hpp"
#include "evaluation/outline.hpp"

namespace wend::evaluation {

/// Works out, while a query is compiled, what it needs from the web: its starts, its query nodes and how they depend on
/// each other, and the triples that it can use. It fills the Outline, and makes no operator.
class LookupAnalysis {
 public:
  /// The subject or the object of a pattern.
  struct End {
    const sparql::Node* node = nullptr;
    Place place;
    bool is_class = false;  ///< The object of `?x a <Class>`.
    bool is_late = false;   ///< Its value is computed from aggregates, so the open pass does not know it.
  };

  /// How a pattern gets its documents.
  struct Lookup {
    std::optional<NodeId> node;            ///< The query node that it usually hangs on.
    std::vector<Dereference::Hook> hooks;  ///< None if it hangs on a constant, or on what is looked up already.
    bool prunable = false;
  };

  LookupAnalysis(const sparql::Query& query, const rdf::Dictionary& terms, Outline& outline)
      : query_(query), terms_(terms), outline_(outline) {}

  /// A pattern hangs on the first of its `ends` that is bound. Notes in the flow that this is looked up.
  Lookup plan_lookup(const std::vector<End>& ends, bool may_prune, Flow& flow);
  /// `is_written` is false for a pattern that the planner added.
  void add_pattern(const std::vector<Place>& places, bool is_written);
  /// The Scan that ends in `after` binds the places, and hangs on `hung_on`.
  void add_scan(const std::vector<Place>& places, std::optional<NodeId> hung_on, Operator* after,
                Liveness::Point point);

  /// For a query that is one chain of patterns. Fills in the `detours` of each node, and gives the operator at which
  /// a detour to each node enters.
  std::map<NodeId, Operator*> find_detours(const Liveness& liveness);

 private:
  /// The Scan that first gives a slot its value.
  struct Binder {
    std::optional<NodeId> hung_on;
    Operator* after = nullptr;
    Liveness::Point point = 0;
  };

  NodeId node_of(const End& end);
  void mark_prunable(NodeId node, Slot slot, const Flow& flow);

  const sparql::Query& query_;
  const rdf::Dictionary& terms_;
  Outline& outline_;
  std::map<Slot, Binder> binders_;
  std::map<std::pair<TermId, Slot>, NodeId> node_ids_;
};

}  // namespace wend::evaluation
