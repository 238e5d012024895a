#include "heuristics/context_graph.hpp"

#include <algorithm>
#include <utility>

namespace wend::heuristics {

ContextGraph::ContextGraph(const evaluation::Outline& outline) : outline_(outline), by_node_(outline.nodes.size()) {
  for (NodeId id = 0; id < outline.nodes.size(); ++id) {
    if (outline.nodes[id].prunable) prunable_.push_back(id);
  }
  std::ranges::stable_sort(prunable_, {}, [this](NodeId id) { return node(id).ancestors.size(); });
}

std::pair<ContextId, bool> ContextGraph::add(NodeId node, TermId iri) {
  if (const ContextId known = find(node, iri); known != no_context) return {known, false};
  const auto id = static_cast<ContextId>(contexts_.size());
  Term& entry = term(iri);
  const auto state = entry.read_at > 0 ? ContextVertex::State::read : ContextVertex::State::waiting;
  contexts_.push_back({.node = node, .iri = iri, .read_at = entry.read_at, .state = state});
  joints_.push_back({.twin = std::exchange(entry.context, id)});
  by_node_[node].push_back(id);
  return {id, true};
}

void ContextGraph::hang(ContextId context, const Path& above) {
  if (!std::exchange(contexts_[context].on_plan, true) && contexts_[context].waits()) {
    contexts_[context].finder = latest_read(above);
  }
  if (contexts_[context].is_read()) return;  // Only what may still be fetched is ever sought below a context.
  for (const ContextId upper : above) {
    const auto arc = static_cast<std::uint32_t>(arcs_.size());
    arcs_.push_back({context, std::exchange(joints_[upper].last_arc, arc)});
  }
}

void ContextGraph::mark_read(TermId iri) {
  term(iri).read_at = ++reads_;
  for_each_of(iri, [this](ContextId id) {
    contexts_[id].state = ContextVertex::State::read;
    contexts_[id].read_at = reads_;
  });
}

ContextId ContextGraph::find(NodeId node, TermId iri) const {
  ContextId at = first_of(iri);
  while (at != no_context && contexts_[at].node != node) at = joints_[at].twin;
  return at;
}

ContextId ContextGraph::latest_read(const Path& path) const {
  const auto latest = std::ranges::max_element(path, {}, [this](ContextId id) { return contexts_[id].read_at; });
  return latest != path.end() && contexts_[*latest].is_read() ? *latest : no_context;
}

bool ContextGraph::lies_above(NodeId upper, NodeId lower) const {
  return std::ranges::count(node(lower).ancestors, upper) > 0;
}

std::size_t ContextGraph::bytes() const {
  return contexts_.capacity() * (sizeof(ContextVertex) + sizeof(Joint) + sizeof(ContextId)) +
         arcs_.capacity() * sizeof(Arc) + terms_.capacity() * sizeof(Term);
}

Path ContextGraph::path(const std::vector<NodeId>& nodes, RowView row) const {
  Path found;
  for (const NodeId id : nodes) {
    const evaluation::Slot slot = node(id).slot;
    const ContextId context = slot < row.size() ? find(id, row[slot]) : no_context;
    if (context != no_context) found.push_back(context);
  }
  return found;
}

ContextGraph::Term& ContextGraph::term(TermId iri) {
  if (iri >= terms_.size()) terms_.resize(iri + 1);
  return terms_[iri];
}

}  // namespace wend::heuristics
