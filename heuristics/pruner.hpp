#pragma once

#include <boost/unordered/unordered_flat_set.hpp>
#include <map>
#include <memory>
#include <vector>
#include "heuristics/bypass.hpp"
#include "heuristics/context_graph.hpp"
#include "heuristics/link_structures.hpp"
#include "heuristics/pruner_host.hpp"
#include "heuristics/report.hpp"

namespace wend::heuristics {

/// Decides which of a query's prunable look-ups are made. It keeps what spans the query nodes, and tells each node's
/// Learner what the others have found. It works in rounds: no NodeUpdate goes out while a Decision is still to come.
class Pruner : public evaluation::Listener {
 public:
  struct Conclusion {
    evaluation::RowBatch guesses;
    bool pruned = false;
    double estimated_recall = 1;
  };

  void wanted(const evaluation::Wanted& wanted) final;
  /// A document, such as a member of a container, may describe resources for the node. No row hangs on it.
  void wanted_document(NodeId node, TermId iri);
  void stepped(NodeId node, TermId from, TermId to) final;
  void solved(RowView row, RowView values, bool is_new) final;
  void predicted(std::uint32_t guess, RowView values) final;
  /// The look-up of an IRI has brought these triples.
  virtual void note_document(TermId /*iri*/, const rdf::PackedTerms& /*triples*/) {}
  /// The IRI's document is in the store, or will never be.
  void read(TermId iri);
  void decided(Decision decision);

  /// Goes on while the evaluation is idle. True if it should be called again once that is idle again.
  bool step();
  /// Whether it wants nothing more.
  [[nodiscard]] bool done() const { return done_; }
  [[nodiscard]] Conclusion conclude() const;
  /// Adds to a report that has each query node.
  void describe(Report& report) const;
  /// Enters what later queries can use in the memory.
  virtual void memorize() const {}

 protected:
  enum class Progress : std::uint8_t { waits, goes_on, done };

  explicit Pruner(const PruningTask& task);

  /// A row that has passed `above` hangs on the context; it is empty for a step of a path, and for a document. The
  /// evaluation is advancing.
  virtual void arrived(ContextId context, const ContextPath& above, RowView row) = 0;
  /// A context is on a solution for the first time.
  virtual void got_result(ContextId context) = 0;
  /// A row of the answer is found, or with a bypass as good as found. The values are given if it is proven.
  virtual void found(const ContextPath& /*path*/, RowView /*values*/) {}
  /// A context waits no longer. `paid`: a request is sent for it.
  virtual void left(ContextId /*context*/, bool /*paid*/) {}
  virtual void was_read(TermId iri) = 0;
  /// One round, with the decisions that the last one has asked for.
  virtual Progress advance(const std::vector<Decision>& decisions) = 0;
  /// Why a context that still waits is not fetched; none if it may yet be.
  [[nodiscard]] virtual std::optional<Reason> reason_for(ContextId context) const = 0;
  [[nodiscard]] virtual double missing_rows() const = 0;
  [[nodiscard]] virtual std::string name_of(const Trait& trait) const = 0;
  virtual void describe_more(Report& /*report*/) const {}

  /// Does nothing unless the context waits.
  void fetch(ContextId context);
  /// The same for a resource that need have no context.
  void fetch_resource(NodeId node, TermId iri);
  /// How many more look-ups should be under way: enough to keep the connections busy, and while little is known few.
  [[nodiscard]] std::size_t room() const;
  [[nodiscard]] bool is_quiet() const { return under_way_.empty() && !task_.host.busy(); }
  /// The rows found: those that are proven, and the guesses that are expected to be right.
  [[nodiscard]] double rows() const { return static_cast<double>(proven_) + bypass_.right_guesses(); }
  /// Whether the types that the store gives the context do not fit the annotation of its node.
  [[nodiscard]] bool is_ruled_out(ContextId context) const;
  /// Sends the updates that have been filled.
  void send_updates();

  PruningTask task_;
  ContextGraph graph_;
  LinkStructures links_{task_.store, graph_};
  Bypass bypass_{task_, graph_, links_};
  std::map<NodeId, NodeUpdate> updates_;
  bool has_documents_ = false;  ///< Some contexts are such documents, so the plan's own do not hold all matches.
  std::size_t paid_ = 0;        ///< The look-ups that cost a request.

 private:
  struct NodeSummary {
    std::vector<Trait> traits;
    std::uint32_t summary_size = 0;
  };

  void count(const ContextPath& path, RowView values);
  ContextId meet(NodeId node, TermId iri);
  [[nodiscard]] std::size_t window() const;

  TermId rdf_type_;
  boost::unordered_flat_set<TermId> under_way_;
  std::vector<ContextId> free_;  ///< Waiting contexts whose look-ups need no request.
  std::uint64_t proven_ = 0;
  std::size_t awaited_ = 0;
  std::vector<Decision> decisions_;
  std::map<NodeId, NodeSummary> summaries_;
  bool done_ = false;
};

std::unique_ptr<Pruner> make_paper_pruner(const PruningTask& task);
std::unique_ptr<Pruner> make_adaptive_pruner(const PruningTask& task);

}  // namespace wend::heuristics
