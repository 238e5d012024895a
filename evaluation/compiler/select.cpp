#include <algorithm>
#include <array>

#include "evaluation/compiler/compiler.hpp"
#include "evaluation/operators/distinct.hpp"
#include "evaluation/operators/empty_group.hpp"
#include "evaluation/operators/group.hpp"
#include "evaluation/operators/plumbing.hpp"
#include "evaluation/operators/sort.hpp"
#include "evaluation/operators/subquery.hpp"
#include "planner/walk.hpp"

namespace wend::evaluation {

namespace {

bool is_sliced(const sparql::Select& select) { return select.offset > 0 || select.limit; }

/// Whether a subquery can give no row before it has all its solutions. SPARQL lets it forget its order, but users count
/// on that, above all for GROUP_CONCAT.
bool waits_for_all(const sparql::Select& select) {
  return select.grouped || is_sliced(select) || !select.order.empty();
}

/// Whether a missed solution can put a wrong row in the place of a right one.
bool needs_every_solution(const sparql::Select& select) {
  return (is_sliced(select) && (select.grouped || !select.order.empty())) || !select.having.empty();
}

/// RAND() and its like give each copy of a solution another value.
bool draws_nothing(const sparql::Select& select, const sparql::Pattern& where) {
  return is_deterministic(where) && is_deterministic(sparql::Pattern{select});
}

/// Whether the result is the same however often the pattern gives each of its solutions.
bool ignores_duplicates(const sparql::Select& select, const sparql::Pattern& where) {
  const auto ignores = [](const sparql::Aggregate& aggregate) {
    using Kind = sparql::Aggregate::Kind;
    const Kind kind = aggregate.kind;
    return aggregate.distinct || kind == Kind::min || kind == Kind::max || kind == Kind::sample;
  };
  return (select.grouped ? std::ranges::all_of(select.aggregates, ignores) : select.distinct) &&
         draws_nothing(select, where);
}

bool ignores_duplicates(const sparql::Query& query) {
  const sparql::Select& select = query.select();
  const sparql::Pattern& where = query.pattern.operands.front();
  const auto has_blank = [](const auto& triple) {
    return std::ranges::any_of(std::array{&triple.subject, &triple.object}, [](const sparql::Node* node) {
      return std::holds_alternative<rdf::Term>(*node) && std::get<rdf::Term>(*node).view().is_blank();
    });
  };
  const bool is_set_of_triples = is_graph(query.form) && !is_sliced(select) &&
                                 std::ranges::none_of(query.construct, has_blank) &&
                                 std::ranges::none_of(query.construct_terms, has_blank);
  const bool is_set =
      select.reduced || is_set_of_triples || (query.form == sparql::QueryForm::ask && select.offset == 0);
  return ignores_duplicates(select, where) || (is_set && !select.grouped && draws_nothing(select, where));
}

}  // namespace

void Compiler::top(Flow& flow) {
  const sparql::Select& select = query_.select();
  const sparql::Pattern& where = query_.pattern.operands.front();
  if (needs_every_solution(select)) {
    scope_.obstacle = select.having.empty() ? "a missed solution would change which rows LIMIT or OFFSET keeps"
                                            : "a missed solution would change which groups HAVING keeps";
  }
  const SetRegion region = as_set(ignores_duplicates(query_), flow, [&](Flow& set) { pattern(where, set); });

  if (options_.observed) {
    for (const QueryNode& node : pass_.outline.nodes) {
      if (node.prunable && !pass_.monotone) use(node.slot);
    }
    for (const sparql::Variable variable : select.projection) {
      if (const auto known = scope_.slots.find(variable);
          known != scope_.slots.end() && flow.sure.contains(known->second)) {
        use(known->second);
      }
    }
    liveness_.mark_request();
    if (select.grouped) {
      Flow told = side_branch(flow);
      append<Sink>(told, [listener = options_.listener](Row row) { return listener->solved(row, {}, true), true; });
    }
  }
  if (options_.unaggregated && select.grouped) return;
  modifiers(select, where, flow, pass_.pipeline);
  if (!options_.sealed && !select.order.empty()) mark_tentative(flow);
  pass_.projection = slots_of(select.projection);
  region.configure(liveness_);
}

void Compiler::compile_form(const sparql::Select& select, const sparql::Pattern& pattern, Flow& flow) {
  const sparql::Pattern& where = pattern.operands.front();
  if (options_.sealed && waits_for_all(select)) return table_subquery(select, where, scope_.substituted, flow);
  if (is_sliced(select) && has_binding(flow, in_scope(pattern))) look_up_unbound(where, flow);
  inline_subquery(select, where, flow);
}

/// Which solutions a slice keeps depends on those that the bindings rule out, so it looks for them from its own IRIs.
void Compiler::look_up_unbound(const sparql::Pattern& where, Flow& flow) {
  if (options_.listener == nullptr || planner::asks_endpoints(where) || looks_up_unbound_) return;
  looks_up_unbound_ = true;
  const StepExplainer::Muted muted(explainer_);
  Flow unbound = side_branch(flow);
  append<Distinct>(unbound, use(scope_.graph.slot), Slots(), false);
  Scope outer = enter("subquery", false);
  as_test(!options_.sealed && is_deterministic(where), unbound, [&](Flow& set) { pattern(where, set); });
  scope_ = std::move(outer);
  looks_up_unbound_ = false;
}

/// In an open pass, a subquery that waits for all its solutions gives every row that it might end up with, as a
/// tentative one.
void Compiler::inline_subquery(const sparql::Select& select, const sparql::Pattern& where, Flow& flow) {
  const bool waits = waits_for_all(select);
  const bool is_distinct = select.distinct && !waits;
  const bool is_set = ignores_duplicates(select, where) && may_drop_rows();
  const Slot tag = is_distinct || is_set ? new_slot() : 0;
  if (tag != 0) append<Tag>(flow, tag);
  const Slots outer_slots = slots_of(select.projection);
  Scope outer = enter("subquery", !waits);
  if (!waits && !select.distinct) scope_.set = outer.set;

  // A binding goes in unless DISTINCT or an expression could take it for one of the subquery's own.
  const sparql::Variables certain = sparql::certain(where);
  const bool only_projects = !select.distinct && select.assignments.empty();
  // The sealed pass runs such a subquery without bindings, so it needs all that endpoints have for it.
  const bool alone =
      (waits && planner::uses<sparql::Service>(where)) || (is_sliced(select) && planner::uses<sparql::Sourced>(where));
  for (std::size_t i = 0; i < outer_slots.size() && !alone; ++i) {
    const sparql::Variable variable = select.projection[i];
    const bool substituted = outer.substituted.contains(variable);
    if (substituted) scope_.substituted.insert(variable);
    if (substituted || only_projects || certain.contains(variable) || !flow.maybe.contains(outer_slots[i])) {
      scope_.slots[variable] = outer_slots[i];
    }
  }
  const bool is_single_group = select.grouped && select.group_by.empty();
  const SetRegion region = as_set(
      is_set, flow, [&](Flow& set) { is_single_group ? pattern_of_single_group(where, set) : pattern(where, set); });
  Pipeline unused;
  modifiers(select, where, flow, unused);
  const Slots inner_slots = slots_of(select.projection);
  if (tag != 0) use(tag);
  region.configure(liveness_);
  scope_ = std::move(outer);

  if (waits) {
    mark_tentative(flow);
    dedup_tentative(flow);
  }
  if (is_distinct) append<Distinct>(flow, tag, inner_slots, options_.sealed);
  for (std::size_t i = 0; i < outer_slots.size(); ++i) {
    if (inner_slots[i] != outer_slots[i]) unify(flow, inner_slots[i], outer_slots[i]);
  }
}

void Compiler::pattern_of_single_group(const sparql::Pattern& where, Flow& flow) {
  const Slot tag = new_slot();
  append<Tag>(flow, tag);
  Flow skipping = side_branch(flow);
  EmptyGroup& empty = append<EmptyGroup>(skipping, tag);
  pattern(where, flow);
  use(tag);
  Flow solutions = side_branch(flow);
  append<Sink>(solutions, [&empty](Row row) { return empty.add_solution(row), true; });
  pass_.empty_groups.push_back(&empty);
  flow = merge({std::move(flow), std::move(skipping)});
}

void Compiler::table_subquery(const sparql::Select& select, const sparql::Pattern& where,
                              const sparql::Variables& substituted, Flow& flow, const Slots& sought) {
  Subquery::Shape shape{.outer = slots_of(select.projection),
                        .offset = select.offset,
                        .limit = select.limit,
                        .distinct = select.distinct};
  std::map<sparql::Variable, Slot> given;
  for (const sparql::Variable variable : select.projection) {
    if (substituted.contains(variable)) shape.given.push_back(given[variable] = slot_of(variable));
  }
  if (scope_.graph.is_slot()) shape.given.push_back(scope_.graph.slot);
  Flow inner = branch_of({});
  for (const Slot slot : shape.given) {
    if (flow.maybe.contains(slot)) bind(inner, slot, flow.sure.contains(slot));
    if (flow.grounded.contains(slot)) inner.grounded.insert(slot);
  }

  Pipeline pipeline{inner.tail};
  Scope outer = enter("subquery", false);
  for (const auto& [variable, slot] : given) scope_.substituted.insert(variable);
  scope_.slots = std::move(given);
  const SetRegion region = as_set(ignores_duplicates(select, where), inner, [&](Flow& set) { pattern(where, set); });
  modifiers(select, where, inner, pipeline);
  shape.inner = slots_of(select.projection);
  region.configure(liveness_);
  scope_ = std::move(outer);
  for (std::size_t i = 0; i < sought.size(); ++i) {
    shape.inner.push_back(shape.inner[i]);
    shape.outer.push_back(sought[i]);
  }
  // The first triple inside GRAPH may be what names the graph.
  if (scope_.graph.is_slot() && !flow.sure.contains(scope_.graph.slot)) {
    shape.inner.push_back(scope_.graph.slot);
    shape.outer.push_back(scope_.graph.slot);
  }

  for (std::size_t i = 0; i < shape.outer.size(); ++i) bind(flow, shape.outer[i], inner.sure.contains(shape.inner[i]));
  Subquery& op = append<Subquery>(flow, std::move(shape), std::move(pipeline));
  append<Sink>(inner, [&op](Row row) { return op.collect(row); });
}

/// All from GROUP BY to ORDER BY. Nothing is sorted in a pipeline that has no entry, as its order would be lost.
void Compiler::modifiers(const sparql::Select& select, const sparql::Pattern& where, Flow& flow, Pipeline& pipeline) {
  if (select.grouped) options_.sealed ? group(select, where, flow, pipeline) : group_candidates(select, flow);
  for (const sparql::Expression& expression : select.having) condition(expression, flow);
  if (select.values) compile_form(*select.values, where, flow);
  for (const auto& [variable, expression] : select.assignments) assign(expression, slot_of(variable), flow);

  std::vector<Sort::Key> keys;
  for (const auto& [expression, descending] : select.order) {
    if (!options_.sealed) {
      formula(expression, flow);  // For the look-ups of its EXISTS.
    } else if (pipeline.entry != nullptr) {
      keys.push_back({computed(expression, flow), descending});
    }
  }
  if (!keys.empty()) pipeline.holding.push_back(&append<Sort>(flow, std::move(keys)));
}

void Compiler::group(const sparql::Select& select, const sparql::Pattern& where, Flow& flow, Pipeline& pipeline) {
  const auto reads_all = [](const sparql::Aggregate& aggregate) { return aggregate.distinct && !aggregate.argument; };
  Slots visible;
  for (const sparql::Variable variable :
       std::ranges::any_of(select.aggregates, reads_all) ? in_scope(where) : sparql::Variables()) {
    if (!query_.variables[static_cast<std::size_t>(variable)].hidden) visible.push_back(slot_of(variable));
  }
  Slots keys;
  for (const auto& [variable, expression] : select.group_by) {
    keys.push_back(computed(expression, flow));
    scope_.slots[variable] = keys.back();
  }
  std::vector<Group::Column> columns;
  for (const sparql::Aggregate& aggregate : select.aggregates) {
    Slots arguments = aggregate.argument ? Slots{computed(*aggregate.argument, flow)} : visible;
    columns.push_back({&aggregate, std::move(arguments), slot_of(aggregate.result)});
  }

  Flow grouped{flow.tail};
  for (const Slot key : keys) bind(grouped, key, flow.sure.contains(key));
  for (const Group::Column& column : columns) bind(grouped, column.result, false);
  flow = std::move(grouped);
  pipeline.holding.push_back(&append<Group>(flow, std::move(keys), std::move(columns)));
}

/// MIN, MAX and SAMPLE give one of their arguments, so each of those may be looked up later.
void Compiler::group_candidates(const sparql::Select& select, Flow& flow) {
  using Kind = sparql::Aggregate::Kind;
  mark_tentative(flow);
  for (const auto& [variable, expression] : select.group_by) scope_.slots[variable] = computed(expression, flow);
  for (const sparql::Aggregate& aggregate : select.aggregates) {
    const Slot result = slot_of(aggregate.result);
    if (aggregate.kind == Kind::min || aggregate.kind == Kind::max || aggregate.kind == Kind::sample) {
      assign(*aggregate.argument, result, flow);
    } else {
      if (aggregate.argument) formula(*aggregate.argument, flow);
      late_.insert(result);
    }
    unsettled_.insert(result);
  }
}

}  // namespace wend::evaluation
