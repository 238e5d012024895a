#pragma once

#include <algorithm>
#include <vector>
#include "evaluation/store.hpp"
#include "heuristics/both_ends/listings.hpp"
#include "heuristics/context_graph.hpp"

namespace wend::heuristics {

using evaluation::RequiredPattern;

/// "The edges of this kind that the documents at a query node state are also listed by the documents at their other
/// ends." Mostly that says that a host lists its incoming links.
struct Hypothesis {
  NodeId node = 0;
  Edge kind;  ///< As the resources at the node have it, with no `other`.
  auto operator<=>(const Hypothesis&) const = default;
};

/// All that a query knows when it works from both ends.
struct Knowledge {
  const std::vector<RequiredPattern>& patterns;
  const evaluation::Store& store;
  const ContextGraph& graph;
  const Listings& listings;
};

/// The kind of edge that a step is for the resource at its near end.
inline Edge near_edge(const RequiredPattern::Step& step) { return {step.predicate, rdf::no_term, step.inverse}; }
/// The same kind of edge, seen from its other end.
inline Edge reversed(const Edge& kind) { return {kind.predicate, rdf::no_term, !kind.incoming}; }

/// Whether the hypothesis concerns a path, or a pattern whose far end is a variable.
inline bool has_variable_far_end(const Knowledge& known, const Hypothesis& hypothesis) {
  return std::ranges::any_of(known.patterns, [&](const RequiredPattern& pattern) {
    const bool is_concerned =
        pattern.node == hypothesis.node && std::ranges::count(pattern.steps, hypothesis.kind, near_edge) > 0;
    return is_concerned && (pattern.far.is_slot() || pattern.kind == RequiredPattern::Kind::path);
  });
}

}  // namespace wend::heuristics
