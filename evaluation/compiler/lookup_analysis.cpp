#include "evaluation/compiler/lookup_analysis.hpp"

#include <algorithm>

#include "evaluation/compiler/step_explainer.hpp"
#include "rdf/vocabulary.hpp"
#include "sparql/query_text.hpp"

namespace wend::evaluation {

LookupAnalysis::Lookup LookupAnalysis::plan_lookup(const std::vector<End>& ends, bool may_prune, Flow& flow) {
  std::vector<Dereference::Hook> hooks;
  for (const End& end : ends) {
    // The start of a path's step is looked up by the path's own node, and needs none.
    if (hooks.empty() && flow.fetched.contains(end.place.slot) && !node_ids_.contains({no_term, end.place.slot}))
      return {};
    const bool is_iri = terms_.is_iri(end.place.constant);
    if (is_iri && hooks.empty()) {
      const NodeId node = node_of(end);
      (end.is_class ? outline_.class_starts : outline_.starts).push_back({node, end.place.constant});
      return {node};
    }
    if (end.is_late) outline_.late_nodes.insert(node_of(end));
    if ((is_iri && !end.is_class) || flow.maybe.contains(end.place.slot)) hooks.push_back({end.place, node_of(end)});
    if (!end.place.is_slot() || flow.sure.contains(end.place.slot)) break;
  }
  if (hooks.empty()) return {};

  const auto [place, node] = hooks.front();
  const bool always = flow.sure.contains(place.slot);
  const bool prunable = always && may_prune;
  if (flow.fetched.contains(place.slot)) return {node};
  if (prunable) outline_.required.push_back({.node = node, .branches = branches_});
  if (prunable && std::ranges::count(flow.passed, node) > 0) return {node};
  if (prunable) {
    mark_prunable(node, place.slot, flow);
    flow.passed.push_back(node);
  } else if (always) {
    flow.fetched.insert(place.slot);
  }
  return {node, std::move(hooks), prunable};
}

NodeId LookupAnalysis::add_path_node(const sparql::Closure& closure, Slot start, Slot trail, Flow& flow) {
  const auto node = static_cast<NodeId>(outline_.nodes.size());
  outline_.nodes.push_back({.name = path_text(closure.triple, query_), .variable = closure.from, .slot = trail});
  mark_prunable(node, start, flow);
  flow.passed.push_back(node);
  return node;
}

void LookupAnalysis::require_triple(const std::array<Place, 3>& places, NodeId node, const Flow& flow) {
  const auto& [subject, predicate, object] = places;
  const bool inverse = subject.is_slot() && subject.slot != outline_.nodes[node].slot;
  const Place near = inverse ? object : subject;
  const bool is_loop = subject.is_slot() && subject.slot == object.slot;
  if (predicate.is_slot() || is_loop || (near.is_slot() && !flow.sure.contains(near.slot))) return;
  const bool is_prunable = near.is_slot() && !flow.fetched.contains(near.slot);
  if (is_prunable) outline_.required.pop_back();  // What `plan_lookup` has noted.
  if (!near.is_slot() && inverse && terms_[predicate.constant].value == rdf::vocabulary::rdf_type) return;
  outline_.required.push_back({.kind = RequiredPattern::Kind::triple,
                               .near = near,
                               .far = inverse ? subject : object,
                               .steps = {{predicate.constant, inverse}},
                               .node = is_prunable ? std::optional(node) : std::nullopt,
                               .branches = branches_});
}

void LookupAnalysis::require_path(RequiredPattern pattern, const sparql::Path* path, bool backward) {
  const bool is_loop = pattern.near.is_slot() && pattern.near.slot == pattern.far.slot;
  const bool repeats = path != nullptr && path->kind != sparql::Path::Kind::zero_or_one;
  if (repeats && !is_loop && add_steps(path->parts.front(), backward, pattern.steps)) {
    pattern.kind = RequiredPattern::Kind::path;
  } else {
    pattern = {.node = pattern.node};
  }
  pattern.branches = branches_;
  outline_.required.push_back(std::move(pattern));
}

bool LookupAnalysis::add_steps(const sparql::Path& path, bool inverse, std::vector<RequiredPattern::Step>& steps) {
  using Kind = sparql::Path::Kind;
  if (path.kind == Kind::link) steps.push_back({terms_.intern(rdf::TermView::iri(path.iri)), inverse});
  if (path.kind != Kind::inverse && path.kind != Kind::alternative) return path.kind == Kind::link;
  return std::ranges::all_of(path.parts, [&](const sparql::Path& part) {
    return add_steps(part, inverse != (path.kind == Kind::inverse), steps);
  });
}

void LookupAnalysis::require_values(Slot slot, std::vector<TermId> values) {
  outline_.required.push_back({.kind = RequiredPattern::Kind::values,
                               .near = {.slot = slot},
                               .values = std::move(values),
                               .branches = branches_});
}

void LookupAnalysis::mark_prunable(NodeId node, Slot slot, const Flow& flow) {
  QueryNode& described = outline_.nodes[node];
  if (std::exchange(described.prunable, true)) {
    std::erase_if(described.ancestors, [&](NodeId ancestor) { return std::ranges::count(flow.passed, ancestor) == 0; });
  } else {
    described.ancestors = flow.passed;
  }
  const auto binder = binders_.find(slot);
  const auto parent = binder == binders_.end() ? std::nullopt : binder->second.hung_on;
  described.parent = parent && std::ranges::count(described.ancestors, *parent) > 0 ? parent : std::nullopt;
}

NodeId LookupAnalysis::node_of(const End& end) {
  auto& nodes = outline_.nodes;
  const auto [known, is_new] =
      node_ids_.try_emplace({end.place.constant, end.place.slot}, static_cast<NodeId>(nodes.size()));
  if (is_new) {
    nodes.push_back({.name = to_text(*end.node, query_, sparql::Iris::prefixed), .slot = end.place.slot});
    if (end.place.is_slot()) nodes.back().variable = std::get<sparql::Variable>(*end.node);
  }
  return known->second;
}

void LookupAnalysis::add_pattern(const std::vector<Place>& places, bool is_written) {
  for (const Place& place : places) {
    outline_.usable.push_back(terms_[place.constant]);
    if (is_written) outline_.written.push_back(terms_[place.constant]);
  }
}

void LookupAnalysis::add_scan(const std::vector<Place>& places, std::optional<NodeId> hung_on, Operator* after,
                              Liveness::Point point) {
  for (const Place& place : places) binders_.try_emplace(place.slot, Binder{hung_on, after, point});
}

std::map<NodeId, Operator*> LookupAnalysis::find_detours(const Liveness& liveness) {
  std::map<NodeId, Operator*> entries;
  std::map<Slot, Liveness::Point> last_use = liveness.last_uses();
  auto& nodes = outline_.nodes;
  for (NodeId to = 0; to < nodes.size(); ++to) {
    const auto target = binders_.find(nodes[to].slot);
    if (!nodes[to].prunable || target == binders_.end()) continue;
    for (const NodeId skipped : nodes[to].ancestors) {
      const auto first = binders_.find(nodes[skipped].slot);
      if (first == binders_.end() || first->second.point >= target->second.point) continue;
      const bool used_later = std::ranges::any_of(binders_, [&](const auto& entry) {
        const auto& [slot, binder] = entry;
        const bool between = binder.point >= first->second.point && binder.point <= target->second.point;
        return between && slot != 0 && slot != target->first && last_use[slot] >= target->second.point;
      });
      if (used_later) continue;
      nodes[skipped].detours.push_back(to);
      entries[to] = target->second.after;
    }
  }
  return entries;
}

}  // namespace wend::evaluation
