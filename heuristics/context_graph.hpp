#pragma once

#include <boost/container/small_vector.hpp>
#include <boost/unordered/unordered_flat_map.hpp>
#include <cstdint>
#include <limits>
#include <vector>
#include "evaluation/outline.hpp"

namespace wend::heuristics {

using evaluation::NodeId;
using evaluation::RowView;
using rdf::TermId;

using ContextId = std::uint32_t;
inline constexpr ContextId no_context = std::numeric_limits<ContextId>::max();
/// The contexts that a row has passed, from the root on.
using ContextPath = boost::container::small_vector<ContextId, 8>;

/// A resource at a query node.
struct ContextVertex {
  enum class State : std::uint8_t { waiting, fetching, read };

  NodeId node = 0;
  TermId iri = rdf::no_term;
  ContextId finder = no_context;  ///< The context whose document led to it.
  std::uint32_t read_at = 0;      ///< Its place in the order of reading; 0 if unread.
  std::uint32_t rows = 0;         ///< The rows of the answer that were first found through it.
  std::uint32_t arrivals = 0;     ///< The partial solutions that hang on it.
  std::uint8_t depth = 0;         ///< In a path: the steps by which it was first reached.
  State state = State::waiting;
  bool follows_blank = false;  ///< A path has reached it from a blank node, which is no context.
  bool has_result = false;     ///< Some solution passes through it.
  bool on_plan = false;        ///< A row hangs on it. Otherwise only a shortcut has led to it.

  [[nodiscard]] bool waits() const { return state == State::waiting; }
  [[nodiscard]] bool is_read() const { return state == State::read; }
};

/// The paper's context graph: the resources that a query has met at its prunable nodes, and which lie below which. It
/// is the cache too, as a resource that was read at one node is read at all.
class ContextGraph {
 public:
  explicit ContextGraph(const evaluation::Outline& outline);

  /// The context, and whether it is new.
  std::pair<ContextId, bool> add(NodeId node, TermId iri);
  /// A row that has passed the contexts of `above` hangs on this one.
  void hang(ContextId context, const ContextPath& above);
  /// A step of a path leads to the context from another of the same node, or from `no_context`.
  void step(ContextId from, ContextId to);
  /// Makes the rows that have `resource` at this context's node count for the context, which stands for its document.
  void alias(ContextId document, TermId resource) {
    aliases_.try_emplace({contexts_[document].node, resource}, document);
  }
  void mark_read(TermId iri);

  [[nodiscard]] bool is_read(TermId iri) const { return iri < terms_.size() && terms_[iri].read_at > 0; }
  [[nodiscard]] ContextId find(NodeId node, TermId iri) const;
  /// The contexts of a row that arrives at the node.
  [[nodiscard]] ContextPath path_to(NodeId node, RowView row) const {
    return path(outline_.nodes[node].ancestors, row);
  }
  /// The contexts of a solution.
  [[nodiscard]] ContextPath path_of(RowView row) const { return path(prunable_, row); }
  /// The context of the path whose document came last, and so completed the row.
  [[nodiscard]] ContextId latest_read(const ContextPath& path) const;

  /// `visit` may get a context more than once.
  template <class Visit>
  void for_each_below(ContextId context, const Visit& visit) const {
    for (std::uint32_t at = adjacency_[context].last_arc; at != no_context; at = arcs_[at].before)
      visit(arcs_[at].below);
  }
  template <class Visit>
  void for_each_of(TermId iri, const Visit& visit) const {
    for (ContextId at = first_of(iri); at != no_context; at = adjacency_[at].same_iri) visit(at);
  }

  [[nodiscard]] ContextVertex& operator[](ContextId id) { return contexts_[id]; }
  [[nodiscard]] const ContextVertex& operator[](ContextId id) const { return contexts_[id]; }
  [[nodiscard]] std::size_t size() const { return contexts_.size(); }
  [[nodiscard]] const std::vector<ContextId>& at(NodeId node) const { return by_node_[node]; }
  /// Each comes after its ancestors.
  [[nodiscard]] const std::vector<NodeId>& nodes() const { return prunable_; }
  [[nodiscard]] const evaluation::QueryNode& node(NodeId id) const { return outline_.nodes[id]; }
  [[nodiscard]] bool lies_above(NodeId upper, NodeId lower) const;

 private:
  struct Adjacency {
    ContextId same_iri = no_context;  ///< Another context with the same IRI.
    std::uint32_t last_arc = no_context;
  };
  struct Arc {
    ContextId below = 0;
    std::uint32_t before = 0;
  };
  struct Term {
    ContextId context = no_context;
    std::uint32_t read_at = 0;
  };

  void add_arc(ContextId upper, ContextId lower);
  [[nodiscard]] ContextPath path(const std::vector<NodeId>& nodes, RowView row) const;
  [[nodiscard]] ContextId first_of(TermId iri) const { return iri < terms_.size() ? terms_[iri].context : no_context; }
  Term& term(TermId iri);

  const evaluation::Outline& outline_;
  std::vector<NodeId> prunable_;
  std::vector<ContextVertex> contexts_;
  std::vector<Adjacency> adjacency_;
  std::vector<Arc> arcs_;
  std::vector<Term> terms_;
  std::vector<std::vector<ContextId>> by_node_;
  boost::unordered_flat_map<std::pair<NodeId, TermId>, ContextId> aliases_;
  std::uint32_t reads_ = 0;
};

}  // namespace wend::heuristics
