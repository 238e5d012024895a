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
  adjacency_.push_back({.same_iri = std::exchange(entry.context, id)});
  by_node_[node].push_back(id);
  return {id, true};
}

void ContextGraph::hang(ContextId context, const ContextPath& above) {
  if (!std::exchange(contexts_[context].on_plan, true) && contexts_[context].waits()) {
    contexts_[context].finder = latest_read(above);
  }
  ++contexts_[context].arrivals;
  // Only what may still be fetched is ever sought below a context, but a path can lead there through what is read.
  if (contexts_[context].is_read() && !node(contexts_[context].node).is_path()) return;
  for (const ContextId upper : above) add_arc(upper, context);
}

void ContextGraph::step(ContextId from, ContextId to) {
  constexpr std::uint8_t deepest = 32;
  ContextVertex& target = contexts_[to];
  const bool is_first = !std::exchange(target.on_plan, true);
  if (from == no_context) return void(target.follows_blank = true);
  if (is_first) target.depth = std::min<std::uint8_t>(contexts_[from].depth + 1, deepest);
  if (is_first && target.waits() && contexts_[from].is_read()) target.finder = from;
  add_arc(from, to);
}

void ContextGraph::add_arc(ContextId upper, ContextId lower) {
  const auto arc = static_cast<std::uint32_t>(arcs_.size());
  arcs_.push_back({lower, std::exchange(adjacency_[upper].last_arc, arc)});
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
  while (at != no_context && contexts_[at].node != node) at = adjacency_[at].same_iri;
  return at;
}

ContextId ContextGraph::latest_read(const ContextPath& path) const {
  const auto latest = std::ranges::max_element(path, {}, [this](ContextId id) { return contexts_[id].read_at; });
  return latest != path.end() && contexts_[*latest].is_read() ? *latest : no_context;
}

bool ContextGraph::lies_above(NodeId upper, NodeId lower) const {
  return std::ranges::count(node(lower).ancestors, upper) > 0;
}

ContextPath ContextGraph::path(const std::vector<NodeId>& nodes, RowView row) const {
  ContextPath found;
  for (const NodeId id : nodes) {
    const evaluation::Slot slot = node(id).slot;
    if (slot >= row.size() || row[slot] == rdf::no_term) continue;
    const auto add = [&](TermId iri) {
      if (const ContextId context = find(id, iri); context != no_context) found.push_back(context);
    };
    if (node(id).is_path()) {
      std::ranges::for_each(node(id).trail(row[slot]), add);
    } else {
      if (const auto alias = aliases_.find({id, row[slot]}); alias != aliases_.end()) found.push_back(alias->second);
      add(row[slot]);
    }
  }
  return found;
}

ContextGraph::Term& ContextGraph::term(TermId iri) {
  if (iri >= terms_.size()) terms_.resize(iri + 1);
  return terms_[iri];
}

}  // namespace wend::heuristics
