#include "evaluation/compiler/compiler.hpp"

#include <algorithm>

#include "evaluation/operators/distinct.hpp"
#include "evaluation/operators/fork.hpp"
#include "evaluation/operators/plumbing.hpp"

namespace wend::evaluation {

Pass Compiler::compile(const sparql::Query& query, OperatorEnvironment& environment, const Options& options,
                       std::function<bool(Row)> take) {
  Compiler compiler(query, environment, options);
  Flow flow = compiler.branch_of({});
  compiler.pass_.pipeline.entry = flow.tail;
  compiler.top(flow);
  compiler.append<Sink>(flow, std::move(take));
  compiler.finish();
  return std::move(compiler.pass_);
}

Flow Compiler::branch_of(const Flow& flow) {
  Flow branch = flow;
  branch.tail = &make<Relay>();
  return branch;
}

Flow Compiler::side_branch(Flow& flow) {
  Fork& fork = append<Fork>(flow);
  Flow side = branch_of(flow);
  flow = branch_of(flow);
  fork.add(*side.tail);
  fork.add(*flow.tail);
  return side;
}

Flow Compiler::merge(std::vector<Flow> branches) {
  Flow merged = branch_of(branches.empty() ? Flow{} : branches.front());
  for (Flow& branch : branches) {
    branch.tail->feed(*merged.tail);
    merged.maybe.merge(branch.maybe);
    for (SlotSet Flow::* known : {&Flow::sure, &Flow::grounded, &Flow::fetched}) {
      std::erase_if(merged.*known, [&](Slot slot) { return !(branch.*known).contains(slot); });
    }
    std::erase_if(merged.passed, [&](NodeId node) { return std::ranges::count(branch.passed, node) == 0; });
  }
  return merged;
}

Slot Compiler::slot_of(sparql::Variable variable) {
  Slot& slot = scope_.slots[variable];
  if (slot == 0) slot = new_slot();
  return use(slot);
}

Slots Compiler::slots_of(const std::vector<sparql::Variable>& variables) {
  Slots slots;
  for (const sparql::Variable variable : variables) slots.push_back(slot_of(variable));
  return slots;
}

Place Compiler::place_of(const sparql::Node& node) {
  if (const auto* variable = std::get_if<sparql::Variable>(&node)) return {.slot = slot_of(*variable)};
  return {.constant = environment_.store.dictionary.intern(std::get<rdf::Term>(node).view())};
}

Slot Compiler::use(Slot slot) {
  liveness_.use(slot);
  return slot;
}

void Compiler::bind(Flow& flow, Slot slot, bool surely) {
  flow.maybe.insert(slot);
  if (surely) flow.sure.insert(slot);
}

void Compiler::unify(Flow& flow, Slot from, Slot to) {
  if (unsettled_.contains(from)) unsettled_.insert(to);
  if (late_.contains(from)) late_.insert(to);
  if (!flow.maybe.contains(from)) return;
  append<Unify>(flow, use(from), use(to));
  bind(flow, to, flow.sure.contains(from));
  if (flow.grounded.contains(from)) flow.grounded.insert(to);
}

sparql::Variables Compiler::to_hide(const Flow& flow, sparql::Variables variables,
                                    const sparql::Pattern& unless_certain_in) const {
  std::erase_if(variables, [&](sparql::Variable variable) {
    const auto known = scope_.slots.find(variable);
    return known == scope_.slots.end() || !flow.maybe.contains(known->second) || scope_.substituted.contains(variable);
  });
  if (variables.empty()) return variables;
  for (const sparql::Variable variable : sparql::certain(unless_certain_in)) variables.erase(variable);
  return variables;
}

Compiler::Scope Compiler::enter(std::string_view within, bool prunable) {
  Scope inner{.number = ++scopes_,
              .graph = scope_.graph,
              .sees_nested_graphs = scope_.sees_nested_graphs,
              .obstacle = scope_.obstacle,
              .written = scope_.written};
  if (!prunable && inner.is_prunable()) {
    inner.obstacle = within == "subquery" ? "a missed solution would change what this subquery counts, sorts or keeps"
                                          : "a missed match here would make a wrong row";
  }
  inner.within = scope_.within + (scope_.within.empty() || within.empty() ? "" : " > ") + std::string(within);
  return std::exchange(scope_, std::move(inner));
}

void Compiler::mark_tentative(Flow& flow) {
  append<MarkTentative>(flow);
  pass_.monotone = false;
}

void Compiler::dedup_tentative(Flow& flow) { liveness_.add(append<DedupTentative>(flow)); }

std::optional<NodeId> Compiler::dereference(const sparql::Node& subject, const sparql::Node* object, bool is_class,
                                            Flow& flow) {
  if (options_.listener == nullptr) return std::nullopt;
  std::vector<LookupAnalysis::End> ends;
  for (const sparql::Node* end : {&subject, object}) {
    if (end == nullptr) break;
    const Place place = place_of(*end);
    ends.push_back({end, place, is_class && end == object, late_.contains(place.slot)});
  }
  LookupAnalysis::Lookup lookup = lookups_.plan_lookup(ends, scope_.is_prunable(), flow);
  if (!lookup.hooks.empty()) {
    append<Dereference>(flow, *options_.listener, std::move(lookup.hooks), lookup.prunable);
    liveness_.mark_request();
  }
  return lookup.node;
}

void Compiler::finish() {
  pass_.width = next_slot_;
  pass_.outline.projection = pass_.projection;
  liveness_.configure_dedups();
  if (options_.observed && is_chain_ && pass_.monotone) pass_.detour_entries = lookups_.find_detours(liveness_);
}

}  // namespace wend::evaluation
