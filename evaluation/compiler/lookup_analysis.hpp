#pragma once

#include <array>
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

  LookupAnalysis(const sparql::Query& query, rdf::Dictionary& terms, Outline& outline)
      : query_(query), terms_(terms), outline_(outline) {}

  /// A pattern hangs on the first of its `ends` that is bound. Notes in the flow that this is looked up.
  Lookup plan_lookup(const std::vector<End>& ends, bool may_prune, Flow& flow);
  /// `is_written` is false for a pattern that the planner added.
  void add_pattern(const std::vector<Place>& places, bool is_written);
  /// The Scan that ends in `after` binds the places, and hangs on `hung_on`.
  void add_scan(const std::vector<Place>& places, std::optional<NodeId> hung_on, Operator* after,
                Liveness::Point point);

  /// Makes a node for the resources that a path crosses, and notes in the flow that they are looked up.
  NodeId add_path_node(const sparql::Closure& closure, Slot start, Slot trail, Flow& flow);

  // What each solution must match. These are called only where look-ups may be pruned.

  /// Right after `plan_lookup` has found that the triple hangs on `node`.
  void require_triple(const std::array<Place, 3>& places, NodeId node, const Flow& flow);
  /// Its steps are taken from `path`, if that is given and they are single links.
  void require_path(RequiredPattern pattern, const sparql::Path* path, bool backward);
  void require_values(Slot slot, std::vector<TermId> values);
  /// What follows lies in a UNION of so many branches, in the first of them.
  void enter_union(std::size_t width) { branches_.push_back({unions_++, 0, static_cast<std::uint32_t>(width)}); }
  void next_branch() { ++branches_.back().index; }
  void leave_union() { branches_.pop_back(); }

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
  bool add_steps(const sparql::Path& path, bool inverse, std::vector<RequiredPattern::Step>& steps);
  void mark_prunable(NodeId node, Slot slot, const Flow& flow);

  const sparql::Query& query_;
  rdf::Dictionary& terms_;
  Outline& outline_;
  std::map<Slot, Binder> binders_;
  std::map<std::pair<TermId, Slot>, NodeId> node_ids_;
  std::vector<RequiredPattern::Branch> branches_;
  std::uint32_t unions_ = 0;
};

}  // namespace wend::evaluation
