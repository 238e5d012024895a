#include "planner/federation/federate.hpp"

#include <algorithm>
#include <map>

#include "planner/federation/analyzer.hpp"
#include "planner/federation/estimates.hpp"
#include "planner/federation/reorganizer.hpp"
#include "planner/plan.hpp"
#include "planner/walk.hpp"
#include "sparql/query_text.hpp"

namespace wend::planner {
namespace {

template <class Value>
using ByPosition = std::map<std::uint32_t, Value>;

/// The text of each triple pattern and path, also within SERVICE.
void spell_patterns(const sparql::Pattern& where, const sparql::Query& query, ByPosition<ExplainedPattern>& patterns) {
  for_each_pattern(where, [&](const sparql::Pattern& pattern) {
    const auto spell = [&](const auto* triple) {
      if (triple != nullptr) patterns[triple->position] = {sparql::to_text(*triple, query, sparql::Iris::prefixed)};
    };
    spell(pattern.as<sparql::Triple>());
    spell(pattern.as<sparql::PathTriple>());
    if (pattern.as<sparql::Service>() != nullptr) spell_patterns(pattern.operands.front(), query, patterns);
  });
}

/// Takes the steps of each path together.
ByPosition<Selection> by_position(std::vector<Selection> selections) {
  ByPosition<Selection> wholes;
  for (Selection& part : selections) {
    Selection& whole = wholes.try_emplace(part.position, part.position, part.datasets).first->second;
    whole.datasets |= part.datasets;
    std::ranges::move(part.removed, std::back_inserter(whole.removed));
  }
  return wholes;
}

void add_names(const DatasetSet& datasets, const VoidStore& store, std::vector<std::string>& names) {
  for (const DatasetId id : members(datasets)) names.push_back(store[id].name);
}

void explain_selection(const Selection& selection, const VoidStore& store, ExplainedPattern& pattern) {
  DatasetSet listed = selection.datasets;
  add_names(listed, store, pattern.datasets);
  for (const auto& [rule, datasets] : selection.removed) {
    if (datasets.is_subset_of(listed)) continue;
    auto removal = std::ranges::find(pattern.removed, rule, &Removal::rule);
    if (removal == pattern.removed.end()) removal = pattern.removed.insert(removal, {std::string(rule)});
    add_names(datasets - listed, store, removal->datasets);
    listed |= datasets;
  }
}

}  // namespace

Probes probes_for(const sparql::Query& query, const VoidStore& store) {
  // With one dataset there is no choice to make.
  if (store.served().count() < 2 || !store.served().intersects(store.undescribed())) return {};
  return probes_for(expand(query).pattern, store);
}

FederatedPlan plan_federated(sparql::Query query, const VoidStore& store, const OtherSources& others,
                             const Probes& denied) {
  ByPosition<ExplainedPattern> patterns;
  spell_patterns(query.pattern, query, patterns);
  // The plan for files alone has keys that are no SPARQL, and so is made apart from the one that is printed.
  std::optional<sparql::Query> for_files;
  if (!others.documents && store.served().none()) for_files = query;
  query = expand(std::move(query));

  const World world = others.documents || others.files ? World::open : World::closed;
  ByPosition<Selection> selections;
  if (store.served().any()) selections = by_position(select_datasets(query.pattern, store, world, denied));
  if (world == World::closed) group_patterns(query.pattern, store);

  const Cardinality cardinality = [&](const sparql::Triple& triple) {
    const double local = others.files ? others.files(triple) : 0;
    const auto selection = selections.find(triple.position);
    if (selection == selections.end()) return local;
    return local + estimate_matches(store, constants_of(triple, selection->second.datasets));
  };
  FederatedPlan plan{order(std::move(query), others.documents ? Cardinality() : cardinality)};
  push_limit(plan.query);

  for (auto& [position, pattern] : patterns) {
    if (selections.contains(position)) explain_selection(selections.at(position), store, pattern);
    plan.patterns.push_back(std::move(pattern));
  }
  if (for_files) {
    plan.text = federated_text(std::move(plan.query), store);
    plan.query = planner::plan(std::move(*for_files), cardinality);
  } else {
    plan.text = federated_text(plan.query, store);
  }
  return plan;
}

}  // namespace wend::planner
