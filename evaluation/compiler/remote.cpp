#include <stdexcept>

#include "evaluation/compiler/compiler.hpp"
#include "evaluation/operators/distinct.hpp"
#include "evaluation/operators/fork.hpp"
#include "evaluation/operators/plumbing.hpp"
#include "evaluation/remote/group_source.hpp"
#include "evaluation/remote/remote.hpp"
#include "evaluation/remote/remote_join.hpp"
#include "evaluation/remote/service_source.hpp"
#include "planner/federation/remote_patterns.hpp"

namespace wend::evaluation {

void Compiler::compile_form(const sparql::Sourced& sourced, const sparql::Pattern& pattern, Flow& flow) {
  if (!sourced.is_local_too) {
    explain_remote_steps(pattern);
    return join_endpoints(pattern, flow);
  }
  if (sourced.datasets.empty()) return this->pattern(pattern.operands.front(), flow);

  // A solution that both the store and an endpoint have counts once.
  const Slot tag = new_slot();
  append<Tag>(flow, tag);
  Fork& fork = append<Fork>(flow);
  Flow remote = branch_of(flow);
  Flow local = branch_of(flow);
  fork.add(*remote.tail);
  fork.add(*local.tail);
  join_endpoints(pattern, remote);
  this->pattern(pattern.operands.front(), local);
  remote.fetched = local.fetched;
  flow = merge({std::move(local), std::move(remote)});
  const sparql::Variables variables = in_scope(pattern);
  Slots slots = slots_of({variables.begin(), variables.end()});
  if (scope_.graph.is_slot()) slots.push_back(use(scope_.graph.slot));
  append<Distinct>(flow, use(tag), std::move(slots), options_.sealed);
}

void Compiler::join_endpoints(const sparql::Pattern& sourced, Flow& flow) {
  GroupSource& source = environment_.remote->group_source(sourced, paths_entered_ > 0);
  const sparql::Variables variables = in_scope(sourced);
  const sparql::Variables certain = sparql::certain(sourced);
  std::vector<Place> columns;
  for (const sparql::Variable variable : source.variables()) {
    // The last column may be the name of the active graph.
    const bool is_own = variables.contains(variable);
    columns.push_back({.slot = is_own ? slot_of(variable) : use(scope_.graph.slot)});
    bind(flow, columns.back().slot, !is_own || certain.contains(variable));
  }
  for (const sparql::Triple* triple : planner::required_triples(sourced)) {
    for (const sparql::Node* end : {&triple->subject, &triple->object}) {
      const auto* variable = std::get_if<sparql::Variable>(end);
      if (variable != nullptr && variables.contains(*variable)) flow.grounded.insert(slot_of(*variable));
    }
  }
  append<RemoteJoin>(flow, source, RemoteJoin::Shape{columns, columns, false, options_.sealed});
  liveness_.mark_request();
}

void Compiler::explain_remote_steps(const sparql::Pattern& pattern) {
  if (const auto* triple = pattern.as<sparql::Triple>()) return explainer_.add(*triple, {scope_.within});
  if (const auto* closure = pattern.as<sparql::Closure>())
    return explainer_.add(closure->triple, {scope_.within}, nullptr);
  for (const sparql::Pattern& operand : pattern.operands) explain_remote_steps(operand);
}

void Compiler::compile_form(const sparql::Service& service, const sparql::Pattern& pattern, Flow& flow) {
  if (environment_.remote == nullptr) throw std::invalid_argument("SERVICE needs an evaluation that can ask endpoints");
  if (!service.query.empty()) explain_remote_steps(pattern);
  ServiceSource& source = environment_.remote->service_source(pattern);
  const sparql::Variables certain = sparql::certain(pattern);
  RemoteJoin::Shape shape{.ends_with_endpoint = true, .sealed = options_.sealed};
  const Place endpoint = place_of(service.endpoint);
  for (const sparql::Variable variable : source.variables()) {
    const Slot slot = slot_of(variable);
    shape.columns.push_back({.slot = slot});
    shape.known.push_back(unsettled_.contains(slot) ? Place{} : Place{.slot = slot});
    bind(flow, slot, certain.contains(variable));
  }
  shape.columns.push_back(endpoint);
  shape.known.push_back(endpoint);
  append<RemoteJoin>(flow, source, std::move(shape));
  liveness_.mark_request();
}

}  // namespace wend::evaluation
