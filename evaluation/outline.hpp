#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "evaluation/listener.hpp"
#include "planner/explanation.hpp"
#include "rdf/packed_terms.hpp"
#include "sparql/algebra.hpp"

namespace wend::evaluation {

/// A variable or a constant on which patterns hang.
struct QueryNode {
  std::string name;
  std::optional<sparql::Variable> variable;
  Slot slot = 0;                  ///< Of a variable.
  bool prunable = false;          ///< Some of its look-ups are.
  std::vector<NodeId> ancestors;  ///< The prunable nodes that every row has passed when it arrives here, in order.
  std::optional<NodeId> parent;   ///< The ancestor whose pattern binds this one.
  /// The later nodes to which a row that arrives here can take a detour: nothing that it skips is used afterwards.
  std::vector<NodeId> detours;
};

struct Start {
  NodeId node = 0;
  TermId iri = no_term;
};

/// What a compiled query needs from the web.
struct Outline {
  std::vector<QueryNode> nodes;
  std::vector<Start> starts;        ///< The constants on which patterns hang.
  std::vector<Start> class_starts;  ///< Those of `?x a <Class>`, for a query that has no other start.
  rdf::PackedTerms usable;          ///< Patterns for an rdf::TripleFilter: no other triple can change the answer.
  rdf::PackedTerms written;         ///< Those of them that the query spells out.
  /// The nodes whose values are computed from aggregates. See `Evaluation::resume_deferred`.
  std::set<NodeId> late_nodes;
  bool reads_named_graphs = false;
  std::vector<planner::ExplainedStep> steps;
};

}  // namespace wend::evaluation
