#include "planner/federation/remote_patterns.hpp"

#include <algorithm>
#include <set>
#include <span>

#include "planner/federation/void_store.hpp"
#include "planner/walk.hpp"

namespace wend::planner {
namespace {

using namespace sparql;

bool is_slice(const Pattern& pattern) {
  const auto* select = pattern.as<Select>();
  return select != nullptr && (select->limit || select->offset > 0);
}

void add_required_triples(const Pattern& pattern, std::vector<const Triple*>& triples) {
  if (const auto* triple = pattern.as<Triple>()) return triples.push_back(triple);
  if (const auto* sourced = pattern.as<Sourced>()) {
    const Pattern& operand = pattern.operands.front();
    const bool is_projection = sourced->is_set && operand.as<Select>() != nullptr;
    return add_required_triples(is_projection ? operand.operands.front() : operand, triples);
  }
  for (const Pattern& operand : required_operands(pattern)) add_required_triples(operand, triples);
}

/// False, with nothing added, if `part` is not within the pattern.
bool add_used_outside(const Pattern& part, const Pattern& pattern, Variables& used) {
  if (&pattern == &part) return true;
  const Pattern* holder = nullptr;
  bool is_within = false;
  for (const Pattern& operand : pattern.operands) {
    if (holder == nullptr && add_used_outside(part, operand, used)) holder = &operand;
  }
  for_each_expression(pattern, [&](const Expression& expression) {
    for_each_exists(expression, [&](const Pattern& inner) { is_within |= add_used_outside(part, inner, used); });
  });
  if (holder == nullptr && !is_within) return false;

  for (const Pattern& operand : pattern.operands) {
    if (&operand != holder) used.merge(mentioned(operand));
  }
  for (const Expression* expression : expressions_of(pattern)) used.merge(mentioned(*expression));
  if (pattern.as<Closure>() != nullptr || pattern.as<TripleTermPattern>() != nullptr) used.merge(in_scope(part));
  const auto* graph = pattern.as<Graph>();
  if (graph != nullptr && std::holds_alternative<Variable>(graph->name)) used.insert(std::get<Variable>(graph->name));
  if (const auto* select = pattern.as<Select>()) {
    if (select->distinct) used.insert(select->projection.begin(), select->projection.end());
    if (select->values) used.insert(select->values->variables.begin(), select->values->variables.end());
  }
  return true;
}

using Binders = std::map<Variable, const Pattern*>;

/// Returns the Sourced that bind variables in every solution of the pattern. `outer` are those before it.
Binders find_anchors(const Pattern& pattern, Binders outer, std::map<const Pattern*, Anchor>& anchors) {
  Binders own;
  if (const auto* sourced = pattern.as<Sourced>()) {
    for (const Variable variable : sourced->is_local_too ? Variables() : keyed_variables(pattern)) {
      if (sourced->graph == Node(variable)) continue;
      if (outer.contains(variable)) anchors.try_emplace(&pattern, outer.at(variable), variable);
      own.emplace(variable, &pattern);
    }
    return own;
  }
  if (pattern.as<Service>() != nullptr || pattern.as<Closure>() != nullptr) return own;
  const std::span<const Pattern> required = required_operands(pattern);
  for (const Pattern& operand : required) {
    const Binders more = find_anchors(operand, outer, anchors);
    outer.insert(more.begin(), more.end());
    own.insert(more.begin(), more.end());
  }
  // An optional or negated match decides the fate of a row even if it disagrees with what is bound further out.
  for (const Pattern& operand : std::span(pattern.operands).subspan(required.size())) {
    find_anchors(operand, pattern.as<Union>() != nullptr ? outer : own, anchors);
  }
  for_each_expression(pattern, [&](const Expression& expression) {
    for_each_exists(expression, [&](const Pattern& sought) { find_anchors(sought, own, anchors); });
  });
  return own;
}

}  // namespace

std::vector<std::string> endpoints_of(const std::vector<DatasetId>& datasets, const VoidStore& store) {
  std::set<std::string> endpoints;
  for (const DatasetId id : datasets) endpoints.insert(store[id].endpoint);
  return {endpoints.begin(), endpoints.end()};
}

std::vector<const Triple*> required_triples(const Pattern& pattern) {
  std::vector<const Triple*> triples;
  add_required_triples(pattern, triples);
  return triples;
}

std::vector<Variable> columns_of(const Pattern& sourced) {
  const Variables variables = in_scope(sourced);
  std::vector<Variable> columns(variables.begin(), variables.end());
  const std::optional<Node>& graph = sourced.as<Sourced>()->graph;
  if (graph && std::holds_alternative<Variable>(*graph)) columns.push_back(std::get<Variable>(*graph));
  return columns;
}

Variables bindable_variables(const Pattern& pattern) {
  bool has_slice = false;
  for_each_pattern(pattern, [&](const Pattern& part) { has_slice |= is_slice(part); });
  return has_slice || !is_deterministic(pattern) ? Variables() : certain(pattern);
}

Variables keyed_variables(const Pattern& sourced) {
  const Pattern& sent = sourced.as<Sourced>()->sent.front();
  Variables matched;
  for_each_pattern(sent, [&](const Pattern& part) {
    if (part.as<Triple>() != nullptr) matched.merge(in_scope(part));
    const auto* graph = part.as<Graph>();
    if (graph != nullptr && std::holds_alternative<Variable>(graph->name))
      matched.insert(std::get<Variable>(graph->name));
  });
  Variables keyed = bindable_variables(sent);
  std::erase_if(keyed, [&](Variable variable) { return !matched.contains(variable); });
  return keyed;
}

RemoteSelect::Repeats repeatability_of(const Pattern& pattern, bool is_query) {
  if (!is_deterministic(pattern)) return RemoteSelect::Repeats::never;
  bool chooses = calls(pattern, Function::now);
  for_each_pattern(pattern, [&](const Pattern& part) {
    const auto* select = part.as<Select>();
    if (select == nullptr) return;
    const auto picks = [](const Aggregate& aggregate) {
      return aggregate.kind == Aggregate::Kind::sample || aggregate.kind == Aggregate::Kind::group_concat;
    };
    chooses |= select->reduced || std::ranges::any_of(select->aggregates, picks);
    chooses |= is_slice(part) && !(is_query && &part == &pattern);
  });
  return chooses ? RemoteSelect::Repeats::mostly : RemoteSelect::Repeats::always;
}

Variables variables_used_outside(const Pattern& part, const Pattern& whole) {
  Variables used;
  add_used_outside(part, whole, used);
  return used;
}

std::string dataset_clauses(const Query& query) {
  std::string text;
  for (const auto& [keyword, graphs] : {std::pair{"FROM ", &query.from}, {"FROM NAMED ", &query.from_named}}) {
    for (const std::string& graph : *graphs) {
      rdf::append_ntriples(text.append(text.empty() ? "" : " ").append(keyword), rdf::TermView::iri(graph));
    }
  }
  return text;
}

std::map<const Pattern*, Anchor> anchors_in(const Pattern& where) {
  std::map<const Pattern*, Anchor> anchors;
  find_anchors(where, {}, anchors);
  return anchors;
}

}  // namespace wend::planner
