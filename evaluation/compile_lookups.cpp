#include <algorithm>

#include "evaluation/compiler.hpp"
#include "evaluation/operators/dereference.hpp"
#include "sparql/query_text.hpp"

namespace wend::evaluation {

std::optional<NodeId> Compiler::hang(const sparql::Node& subject, const sparql::Node* object, bool is_class,
                                     Flow& flow) {
  if (options_.listener == nullptr) return std::nullopt;
  std::vector<Dereference::Hook> hooks;
  for (const sparql::Node* end : {&subject, object}) {
    if (end == nullptr) break;
    const Place place = place_of(*end);
    const bool is_iri = environment_.store.dictionary.is_iri(place.constant);
    if (is_iri && hooks.empty()) {
      const NodeId node = node_of(*end);
      (is_class && end == object ? pass_.outline.class_starts : pass_.outline.starts).push_back({node, place.constant});
      return node;
    }
    if ((is_iri && !is_class) || flow.maybe.contains(place.slot)) hooks.push_back({place, node_of(*end)});
    if (!place.is_slot() || flow.sure.contains(place.slot)) break;
  }
  if (hooks.empty()) return std::nullopt;

  const auto [place, node] = hooks.front();
  const bool always = flow.sure.contains(place.slot);
  const bool prunable = always && scope_.prunable;
  if (flow.fetched.contains(place.slot) || (prunable && std::ranges::count(flow.passed, node) > 0)) return node;
  append<Dereference>(flow, *options_.listener, std::move(hooks), prunable);
  drive();
  if (always && !prunable) flow.fetched.insert(place.slot);
  if (!prunable) return node;

  QueryNode& described = pass_.outline.nodes[node];
  if (std::exchange(described.prunable, true)) {
    std::erase_if(described.ancestors, [&](NodeId ancestor) { return std::ranges::count(flow.passed, ancestor) == 0; });
  } else {
    described.ancestors = flow.passed;
  }
  const auto binder = binders_.find(place.slot);
  const auto parent = binder == binders_.end() ? std::nullopt : binder->second.hung_on;
  described.parent = parent && std::ranges::count(described.ancestors, *parent) > 0 ? parent : std::nullopt;
  flow.passed.push_back(node);
  return node;
}

NodeId Compiler::node_of(const sparql::Node& node) {
  const Place place = place_of(node);
  auto& nodes = pass_.outline.nodes;
  const auto [known, is_new] = node_ids_.try_emplace({place.constant, place.slot}, static_cast<NodeId>(nodes.size()));
  if (is_new) {
    nodes.push_back({.name = to_text(node, query_, sparql::Iris::prefixed), .slot = place.slot});
    if (place.is_slot()) nodes.back().variable = std::get<sparql::Variable>(node);
  }
  return known->second;
}

void Compiler::explain(const sparql::Node& subject, std::string text, const sparql::Node& object,
                       std::optional<NodeId> node) {
  planner::ExplainedStep step{.subject = to_text(subject, query_, sparql::Iris::prefixed),
                              .predicate = std::move(text),
                              .object = to_text(object, query_, sparql::Iris::prefixed),
                              .within = scope_.within};
  step.pattern = step.subject + " " + step.predicate + " " + step.object;
  if (node) {
    step.looks_up = pass_.outline.nodes[*node].name;
    step.prunable = scope_.prunable && pass_.outline.nodes[*node].prunable;
  }
  pass_.outline.steps.push_back(std::move(step));
}

void Compiler::note_pattern(const std::vector<Place>& places) {
  for (const Place& place : places) {
    const rdf::TermView term = environment_.store.dictionary[place.constant];
    pass_.outline.usable.push_back(term);
    if (scope_.written) pass_.outline.written.push_back(term);
  }
}

void Compiler::find_detours() {
  std::map<Slot, std::size_t> last_use;
  for (std::size_t i = 0; i < uses_.size(); ++i) last_use[uses_[i]] = i;
  auto& nodes = pass_.outline.nodes;
  for (NodeId to = 0; to < nodes.size(); ++to) {
    const auto target = binders_.find(nodes[to].slot);
    if (!nodes[to].prunable || target == binders_.end()) continue;
    for (const NodeId skipped : nodes[to].ancestors) {
      const auto first = binders_.find(nodes[skipped].slot);
      if (first == binders_.end() || first->second.uses >= target->second.uses) continue;
      const bool used_later = std::ranges::any_of(binders_, [&](const auto& entry) {
        const auto& [slot, binder] = entry;
        const bool between = binder.uses >= first->second.uses && binder.uses <= target->second.uses;
        return between && slot != 0 && slot != target->first && last_use[slot] >= target->second.uses;
      });
      if (used_later) continue;
      nodes[skipped].detours.push_back(to);
      pass_.detour_entries[to] = target->second.after;
    }
  }
}

}  // namespace wend::evaluation
