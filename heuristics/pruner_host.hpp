#pragma once

#include <cstddef>
#include "evaluation/evaluation.hpp"
#include "heuristics/memory.hpp"
#include "heuristics/node_messages.hpp"
#include "heuristics/settings.hpp"
#include "planner/vocabulary/analysis.hpp"

namespace wend::heuristics {

/// What a pruner needs of its query's crawl and context nodes.
class PrunerHost {
 public:
  virtual ~PrunerHost() = default;
  /// Whether looking the IRI up would cost no request.
  [[nodiscard]] virtual bool is_free(rdf::TermId iri) const = 0;
  /// Starts a look-up. `Pruner::read` is called when it has ended, and never from within this call.
  virtual void fetch(evaluation::NodeId node, rdf::TermId iri) = 0;
  /// Whether any document is still to come, the pruner's or another.
  [[nodiscard]] virtual bool busy() const = 0;
  /// How many requests can be in flight.
  [[nodiscard]] virtual std::size_t capacity() const = 0;
  /// Sends an update to a context node. `Pruner::decided` is called with the answer, and never from within this call.
  virtual void update_node(evaluation::NodeId node, NodeUpdate update) = 0;
};

/// The query that a pruner serves. All of it outlives the pruner.
struct PruningTask {
  const Settings& settings;
  const sparql::Query& query;
  const planner::QueryAnalysis& analysis;
  evaluation::Store& store;
  evaluation::Evaluation& evaluation;
  PrunerHost& host;
  Memory& memory;
  std::uint64_t seed = 0;
  std::uint64_t max_documents = 0;

  /// A term as the query would write it.
  [[nodiscard]] std::string name_of(rdf::TermId term) const;
  /// Its predicate, with "^" if it is incoming, and its other end if it has one.
  [[nodiscard]] std::string name_of(const Edge& edge) const;
};

}  // namespace wend::heuristics
