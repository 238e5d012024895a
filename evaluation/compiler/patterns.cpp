#include <algorithm>

#include "evaluation/compiler/compiler.hpp"
#include "evaluation/operators/backward_probe.hpp"
#include "evaluation/operators/dedup.hpp"
#include "evaluation/operators/fork.hpp"
#include "evaluation/operators/left_join.hpp"
#include "evaluation/operators/minus.hpp"
#include "evaluation/operators/plumbing.hpp"
#include "evaluation/operators/scan.hpp"
#include "evaluation/operators/table.hpp"
#include "planner/addressed_graphs.hpp"
#include "planner/costs.hpp"
#include "planner/walk.hpp"

namespace wend::evaluation {

void Compiler::pattern(const sparql::Pattern& pattern, Flow& flow) {
  if (pattern.as<sparql::Join>() == nullptr && pattern.as<sparql::Triple>() == nullptr &&
      pattern.as<sparql::Filter>() == nullptr && pattern.as<sparql::Values>() == nullptr) {
    is_chain_ = false;
  }
  const bool draws = draws_for_itself(pattern, flow);
  // An endpoint has been asked only for what agrees with the bindings, so a SERVICE needs them in both passes.
  if (options_.sealed &&
      (draws || joins_on_computed_values(pattern, flow) || joins_on_optional_values(pattern, flow)) &&
      !planner::uses<sparql::Service>(pattern)) {
    const sparql::Variables variables = in_scope(pattern);
    return table_subquery({.projection = {variables.begin(), variables.end()}}, pattern, {}, flow);
  }
  const std::size_t steps_before = pass_.steps.size();
  std::visit([&](const auto& its_form) { compile_form(its_form, pattern, flow); }, pattern.form);
  count_step(pattern, steps_before, flow);
  if (draws && !options_.sealed) mark_tentative(flow);
}

void Compiler::count_step(const sparql::Pattern& pattern, std::size_t steps_before, const Flow& flow) {
  if (!explainer_.is_muted() || counts_muted_steps_) pass_.steps.add(pattern, scope_.within, *flow.tail, steps_before);
}

bool Compiler::has_binding(const Flow& flow, const sparql::Variables& variables) const {
  return std::ranges::any_of(variables, [&](sparql::Variable variable) {
    const auto known = scope_.slots.find(variable);
    return known != scope_.slots.end() && flow.maybe.contains(known->second);
  });
}

bool Compiler::is_sure(const Flow& flow, sparql::Variable variable) const {
  const auto known = scope_.slots.find(variable);
  return known != scope_.slots.end() && flow.sure.contains(known->second);
}

/// RAND(), UUID() and BNODE() have one value for each solution of their own pattern, however many rows join with it.
bool Compiler::draws_for_itself(const sparql::Pattern& pattern, const Flow& flow) const {
  const auto draws = [](const sparql::Expression* expression) { return !is_deterministic(*expression); };
  const bool follows_rows = flow.maybe.size() > flow.maybe.count(scope_.graph.slot);
  return follows_rows && scope_.substituted.empty() && std::ranges::any_of(expressions_of(pattern), draws);
}

/// Whether the rows bind what the pattern computes and nothing that it reads, so each would have it all done again.
bool Compiler::joins_on_computed_values(const sparql::Pattern& pattern, const Flow& flow) const {
  sparql::Variables computed;
  if (const auto* extend = pattern.as<sparql::Extend>()) computed.insert(extend->assignment.variable);
  if (const auto* select = pattern.as<sparql::Select>()) {
    for (const sparql::Assignment& assignment : select->assignments) computed.insert(assignment.variable);
  }
  if (!has_binding(flow, computed)) return false;
  sparql::Variables read = mentioned(pattern.operands.front());
  for (const sparql::Expression* expression : expressions_of(pattern)) read.merge(mentioned(*expression));
  return !has_binding(flow, read);
}

/// The same for an OPTIONAL, whose right side cannot be given a binding that its left side does not have.
bool Compiler::joins_on_optional_values(const sparql::Pattern& pattern, const Flow& flow) const {
  return pattern.as<sparql::LeftJoin>() != nullptr && !flow.maybe.empty() && scope_.substituted.empty() &&
         has_binding(flow, in_scope(pattern)) && !has_binding(flow, mentioned(pattern.operands.front())) &&
         !planner::asks_endpoints(pattern);
}

void Compiler::compile_form(const sparql::Triple& triple, const sparql::Pattern& /*pattern*/, Flow& flow) {
  const auto node = dereference(triple.subject, &triple.object, planner::asks_for_instances(triple), flow);
  note_backward_step(triple, node, flow);
  explainer_.add(triple, {scope_.within, node, scope_.obstacle});
  std::vector<Place> places{place_of(triple.subject), place_of(triple.predicate), place_of(triple.object)};
  lookups_.add_pattern(places, scope_.written);
  const bool is_named = scope_.graph.is_slot() || scope_.graph.constant != no_term;
  if (node && notes_required() && !is_named) lookups_.require_triple({places[0], places[1], places[2]}, *node, flow);
  if (places[0].is_slot() && places[2].is_slot() && !flow.maybe.contains(places[2].slot)) {
    subjects_[std::get<sparql::Variable>(triple.object)] = std::get<sparql::Variable>(triple.subject);
  }
  if (is_named) places.push_back(scope_.graph);
  Store& store = environment_.store;
  const rdf::Graph& quads = scope_.sees_nested_graphs ? store.with_nested_graphs().quads : store.quads;
  append<Scan>(flow, is_named ? quads : store.triples, places, options_.sealed);
  if (options_.observed) append<Relay>(flow);  // A detour comes in here.
  for (const Place& place : places) {
    if (place.is_slot()) bind(flow, use(place.slot), true);
  }
  for (const Place& end : {places[0], places[2]}) flow.grounded.insert(end.slot);
  lookups_.add_scan(places, node, flow.tail, liveness_.now());
}

void Compiler::note_backward_step(const sparql::Triple& triple, std::optional<NodeId> node, Flow& flow) {
  if (options_.listener == nullptr || options_.sealed || !scope_.written) return;
  const Place subject = place_of(triple.subject);
  if (!subject.is_slot() || flow.sure.contains(subject.slot) || late_.contains(subject.slot)) return;
  std::vector<BackwardStep>& steps = pass_.outline.backward_steps;
  const auto id = static_cast<StepId>(std::ranges::find(steps, &triple, &BackwardStep::triple) - steps.begin());
  const bool is_new = id == steps.size();
  if (is_new) steps.emplace_back();
  steps[id] = {&triple, node, pass_.outline.steps.size(), is_new && scope_.is_prunable()};
  append<BackwardProbe>(flow, *options_.listener, id, subject, place_of(triple.object));
  liveness_.mark_request();
}

void Compiler::compile_form(const sparql::Union& /*either*/, const sparql::Pattern& pattern, Flow& flow) {
  Fork& fork = append<Fork>(flow);
  const std::string outer = scope_.within;
  scope_.within += outer.empty() ? "UNION" : " > UNION";
  std::vector<Flow> branches;
  lookups_.enter_union(pattern.operands.size());
  for (const sparql::Pattern& operand : pattern.operands) {
    Flow& branch = branches.emplace_back(branch_of(flow));
    fork.add(*branch.tail);
    memoized_if_composite(operand, branch);
    lookups_.next_branch();
  }
  lookups_.leave_union();
  scope_.within = outer;
  flow = merge(std::move(branches));
}

void Compiler::compile_form(const sparql::LeftJoin& left_join, const sparql::Pattern& pattern, Flow& flow) {
  sparql::Variables seen = sparql::mentioned(pattern.operands.back());
  for (const sparql::Expression& expression : left_join.conditions) seen.merge(sparql::mentioned(expression));
  if (compiled_with_hidden(pattern, seen, flow)) return;
  this->pattern(pattern.operands.front(), flow);
  dedup(flow);

  Flow right = branch_of(flow);
  Operator& entry = *right.tail;
  Scope outer = enter("OPTIONAL", false);
  scope_.slots = std::move(outer.slots);
  scope_.substituted = outer.substituted;
  scope_.set = outer.set;
  // Each row must learn whether it has a match, whatever other rows have had.
  if (scope_.set.run != nullptr) scope_.set.run = &append<Run>(right, nullptr);
  const bool repeats = is_deterministic(pattern.operands.back()) &&
                       std::ranges::all_of(left_join.conditions, [](const auto& one) { return is_deterministic(one); });
  const Compile compile_right = [&](Flow& chain) { join(pattern.operands.back(), left_join.conditions, chain); };
  if (anti_joins_.contains(&pattern) && may_drop_rows()) {
    memoized(repeats, true, right, [&](Flow& chain) { as_test(repeats, chain, compile_right); });
  } else if (pattern.operands.back().operands.empty() && left_join.conditions.empty() && scope_.set.region == nullptr) {
    compile_right(right);  // A lone triple pattern does no work that gives no row.
  } else {
    memoized(repeats, true, right, compile_right);
  }
  outer.slots = std::move(scope_.slots);
  scope_ = std::move(outer);

  if (options_.sealed) {
    LeftJoin& op = append<LeftJoin>(flow, entry);
    append<Sink>(right, [&op](Row row) { return op.matched(row); });
    flow.maybe = std::move(right.maybe);
  } else {
    Fork& fork = append<Fork>(flow);
    Flow alone = branch_of(flow);
    fork.add(entry);
    fork.add(*alone.tail);
    mark_tentative(alone);
    flow = merge({std::move(right), std::move(alone)});
    dedup_tentative(flow);
  }
}

void Compiler::compile_form(const sparql::Minus& /*minus*/, const sparql::Pattern& pattern, Flow& flow) {
  const sparql::Pattern& left = pattern.operands.front();
  const sparql::Pattern& right = pattern.operands.back();
  sparql::Variables shared;
  std::ranges::set_intersection(in_scope(left), in_scope(right), std::inserter(shared, shared.end()));
  if (compiled_with_hidden(pattern, shared, flow)) return;
  this->pattern(left, flow);
  if (shared.empty()) return;

  // A binding may go in unless that hides whether the right side has one of its own, and the overlap depends on it.
  const sparql::Variables certain = sparql::certain(right);
  const bool always_overlap = std::ranges::any_of(
      shared, [&](sparql::Variable v) { return certain.contains(v) && flow.sure.contains(slot_of(v)); });
  Flow inner = branch_of(flow);
  Operator& entry = *inner.tail;
  Scope outer = enter("MINUS", false);
  scope_.substituted = outer.substituted;
  for (const sparql::Variable variable : outer.substituted) scope_.slots[variable] = outer.slots.at(variable);
  // Where none may, the right side is worked out once, and searched through an index.
  const bool is_table = options_.sealed && outer.substituted.empty() && !planner::asks_endpoints(right) &&
                        std::ranges::none_of(shared, [&](sparql::Variable v) { return certain.contains(v); });
  memoized(is_deterministic(right), options_.sealed, inner, [&](Flow& chain) {
    Overlap::Shared pairs;
    Slots sought;
    for (const sparql::Variable variable : shared) {
      const auto& [from, to] = pairs.emplace_back(use(outer.slots.at(variable)), slot_of(variable));
      if (from != to && (always_overlap || certain.contains(variable))) unify(chain, from, to);
      if (is_table) unify(chain, from, sought.emplace_back(new_slot()));
    }
    as_test(is_deterministic(right), chain, [&](Flow& set) {
      if (is_table) {
        table_subquery({.projection = {shared.begin(), shared.end()}, .distinct = true}, right, {}, set, sought);
      } else {
        this->pattern(right, set);
      }
      if (!options_.sealed) return;
      for (const auto& [from, to] : pairs) {
        use(from);
        use(to);
      }
      append<Overlap>(set, pairs);
    });
  });
  scope_ = std::move(outer);

  if (options_.sealed) {
    append<Minus>(flow, entry);
    append<Sink>(inner, [](Row) { return false; });
  } else {
    Fork& fork = append<Fork>(flow);
    flow = branch_of(flow);
    fork.add(entry);
    fork.add(*flow.tail);
    mark_tentative(flow);
    dedup_tentative(flow);
  }
}

void Compiler::compile_form(const sparql::Values& values, const sparql::Pattern& /*pattern*/, Flow& flow) {
  Table table;
  std::vector<bool> whole(values.variables.size(), true);
  std::vector<TermId> ids;
  for (const std::vector<rdf::Term>& row : values.rows) {
    ids.clear();
    for (const rdf::Term& term : row) {
      if (!term.view().bound()) whole[ids.size()] = false;
      ids.push_back(environment_.store.dictionary.intern(term.view()));
    }
    table.add(ids);
  }
  const Slots slots = slots_of(values.variables);
  for (std::size_t i = 0; i < slots.size() && notes_required(); ++i) {
    if (!whole[i]) continue;
    std::vector<TermId> column;
    column.reserve(values.rows.size());
    for (const std::vector<rdf::Term>& row : values.rows)
      column.push_back(environment_.store.dictionary.find(row[i].view()));
    lookups_.require_values(slots[i], std::move(column));
  }
  append<Values>(flow, std::move(table), slots);
  for (std::size_t i = 0; i < slots.size(); ++i) bind(flow, slots[i], whole[i]);
}

void Compiler::compile_form(const sparql::Graph& graph, const sparql::Pattern& pattern, Flow& flow) {
  pass_.outline.reads_named_graphs = true;
  dereference(graph.name, nullptr, false, flow);
  // The pattern inside does not see the name's variable bound, so the active graph has a slot of its own.
  const Place name = place_of(graph.name);
  const Place active = name.is_slot() ? Place{.slot = new_slot()} : name;
  if (name.is_slot()) unify(flow, name.slot, active.slot);
  if (!addressed_graphs_) addressed_graphs_ = planner::addressed_graphs(query_);
  const bool saw_nested_graphs = std::exchange(scope_.sees_nested_graphs, addressed_graphs_->contains(&graph));
  if (!planner::starts_with_triple(pattern.operands.front())) {
    Store& store = environment_.store;
    append<Scan>(flow, scope_.sees_nested_graphs ? store.with_nested_graphs().names : store.names, std::vector{active},
                 options_.sealed);
    if (active.is_slot()) bind(flow, use(active.slot), true);
  }
  const Place outer = std::exchange(scope_.graph, active);
  SlotSet grounded = std::exchange(flow.grounded, {});
  this->pattern(pattern.operands.front(), flow);
  scope_.graph = outer;
  scope_.sees_nested_graphs = saw_nested_graphs;
  flow.grounded = std::move(grounded);
  if (name.is_slot()) unify(flow, active.slot, name.slot);
}

}  // namespace wend::evaluation
