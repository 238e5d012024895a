#pragma once

#include <functional>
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
  /// Set if the node stands for the resources that a path crosses. Its slot then holds a number, for which this gives
  /// the last resources that the row's walk has crossed, in order, with its end.
  std::function<std::vector<TermId>(TermId)> trail;

  [[nodiscard]] bool is_path() const { return trail != nullptr; }
};

/// A pattern that each solution must match, if it takes the given branches of the query's UNIONs.
struct RequiredPattern {
  /// Of an `other` one, such as a pattern with a variable predicate, only the node is known.
  enum class Kind : std::uint8_t { other, triple, path, values };
  struct Step {
    TermId predicate = no_term;
    bool inverse = false;  ///< The near end is the object.
  };
  struct Branch {
    std::uint32_t of_union = 0, index = 0, width = 0;
  };

  Kind kind = Kind::other;
  Place near, far;             ///< The plan reads the documents at the near end.
  std::vector<Step> steps;     ///< One for a triple. A path repeats any of them.
  bool reflexive = false;      ///< The path may have no step.
  std::vector<TermId> values;  ///< Those that VALUES gives to `near`.
  std::optional<NodeId> node;  ///< The node on whose prunable look-ups it hangs.
  std::vector<Branch> branches;
};

struct Start {
  NodeId node = 0;
  TermId iri = no_term;
};

/// A triple pattern whose subject may be unbound when rows reach it, so that its document cannot be looked up.
struct BackwardStep {
  const sparql::Triple* triple = nullptr;
  std::optional<NodeId> node;  ///< What it hangs on instead.
  std::size_t explained = 0;   ///< The index in `Outline::steps` of the pattern, or of the path that it is part of.
  bool prunable = false;       ///< A match that is missed can lose rows, but cannot make a wrong one.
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
  std::vector<RequiredPattern> required;  ///< Among them is each pattern whose look-ups are prunable.
  Slots projection;
  std::vector<BackwardStep> backward_steps;
  bool reads_named_graphs = false;
  std::vector<planner::ExplainedStep> steps;
};

}  // namespace wend::evaluation
