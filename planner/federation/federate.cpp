#include "planner/federation/federate.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "base/text.hpp"
#include "planner/federation/analyzer.hpp"
#include "planner/federation/estimates.hpp"
#include "planner/federation/push_down.hpp"
#include "planner/federation/remote_patterns.hpp"
#include "planner/federation/reorganizer.hpp"
#include "planner/federation/vendor.hpp"
#include "planner/federation/whole_query.hpp"
#include "planner/label_service.hpp"
#include "planner/plan.hpp"
#include "planner/walk.hpp"
#include "sparql/query_text.hpp"
#include "sparql/warnings.hpp"

namespace wend::planner {
namespace {

template <class Value>
using ByPosition = std::map<std::uint32_t, Value>;

constexpr std::size_t max_named_patterns = 10;

void add_pattern_texts(const sparql::Pattern& where, const sparql::Query& query, sparql::Iris iris,
                       ByPosition<std::string>& texts) {
  for_each_pattern(where, [&](const sparql::Pattern& pattern) {
    const auto spell = [&](const auto* triple) {
      if (triple != nullptr) texts[triple->position] = sparql::to_text(*triple, query, iris);
    };
    spell(pattern.as<sparql::Triple>());
    spell(pattern.as<sparql::PathTriple>());
    if (pattern.as<sparql::Service>() != nullptr) add_pattern_texts(pattern.operands.front(), query, iris, texts);
  });
}

/// The text of each triple pattern and path, also within SERVICE.
ByPosition<std::string> spell_patterns(const sparql::Query& query, sparql::Iris iris) {
  ByPosition<std::string> texts;
  add_pattern_texts(query.pattern, query, iris, texts);
  return texts;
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

/// The query with what wend can do itself in the place of the vendors' additions.
sparql::Query standardized(sparql::Query query, const VoidStore& store) {
  drop_hints(query.pattern);
  expand_label_service(query);
  if (store.served().any()) text_searches_as_filters(query.pattern);
  return query;
}

/// The endpoint that gets a query as it is written: the only one there is, or the only one that can match a query with
/// parts of its vendor's. Any other query must mean what it means over the union of the datasets. `selected` is the
/// query after `select_datasets`.
std::optional<std::string> sole_endpoint(const sparql::Query& parsed, const sparql::Query& selected,
                                         const VoidStore& store) {
  bool names_endpoints = false;
  for_each_pattern(parsed.pattern, [&](const sparql::Pattern& pattern) {
    names_endpoints |= pattern.as<sparql::Service>() != nullptr && !is_vendor_service(pattern);
  });
  if (names_endpoints) return std::nullopt;
  // No description tells what a store's own services and indexes have.
  const bool is_beyond_descriptions = needs_vendor_store(parsed.pattern) || !uses<sparql::Sourced>(selected.pattern);
  std::vector<std::string> endpoints = endpoints_of(members(store.served()), store);
  if (endpoints.size() > 1 && !has_vendor_parts(parsed.pattern)) return std::nullopt;
  if (endpoints.size() > 1 || !is_beyond_descriptions) endpoints = endpoints_used_by(selected.pattern, store);
  return endpoints.size() == 1 ? std::optional(endpoints.front()) : std::nullopt;
}

DatasetSet dumped_datasets(const VoidStore& store) {
  return those(~store.served(), [&](DatasetId id) { return !store[id].dumps.empty(); });
}

/// Names the patterns that the descriptions rule out. If none is ruled out alone, it names those that rule each other
/// out in `together`, unless that comes of what a probe has found.
void warn_of_no_dataset(const sparql::Query& parsed, const std::vector<Selection>& together, const VoidStore& store,
                        std::vector<std::string>& warnings) {
  std::set<std::uint32_t> positions;
  const auto note_empty = [&](const std::vector<Selection>& selections) {
    for (const Selection& selection : selections) {
      if (selection.datasets.none()) positions.insert(selection.position);
    }
  };
  const DatasetSet candidates = store.served() | dumped_datasets(store);
  if (candidates.none()) return;
  note_empty(select_alone(expand(standardized(parsed, store)).pattern, candidates, store));
  const auto was_probed = [](const Selection& selection) {
    return std::ranges::any_of(selection.removed, [](const auto& removal) { return removal.first == "ASK"; });
  };
  if (positions.empty() && std::ranges::none_of(together, was_probed)) note_empty(together);

  std::size_t named = 0;
  for (const auto& [position, text] : spell_patterns(parsed, sparql::Iris::full)) {
    if (!positions.contains(position) || ++named > max_named_patterns) continue;
    warnings.push_back("the descriptions leave no dataset for " + printable(text) +
                       "; if they list too little, use --distrust");
  }
}

/// Whether wend would have to evaluate a vendor's function or text search itself.
bool has_unsent_vendor_parts(const sparql::Pattern& pattern) {
  const auto* sourced = pattern.as<sparql::Sourced>();
  if (pattern.as<sparql::Service>() != nullptr) return false;
  // A text search that stands alone may go to endpoints that take it for a plain triple pattern.
  if (sourced != nullptr && !sourced->is_local_too) return sourced->is_set && needs_vendor_store(pattern);
  bool has = std::ranges::any_of(pattern.operands, has_unsent_vendor_parts);
  for_each_expression(pattern, [&](const sparql::Expression& expression) {
    has |= calls_vendor_function(expression);
    for_each_exists(expression, [&](const sparql::Pattern& sought) { has |= has_unsent_vendor_parts(sought); });
  });
  return has;
}

std::vector<ExplainedPattern> explain_patterns(const ByPosition<std::string>& texts,
                                               const ByPosition<Selection>& selections, const VoidStore& store) {
  std::vector<ExplainedPattern> patterns;
  for (const auto& [position, text] : texts) {
    patterns.push_back({text});
    if (selections.contains(position)) explain_selection(selections.at(position), store, patterns.back());
  }
  return patterns;
}

Cardinality cardinality_of(const ByPosition<Selection>& selections, const VoidStore& store,
                           const OtherSources& others) {
  if (others.documents) return {};
  return [&](const sparql::Triple& triple) {
    Matches matches = others.files ? others.files(triple) : Matches();
    const auto selection = selections.find(triple.position);
    if (selection != selections.end()) {
      matches.count += estimate_matches(store, constants_of(triple, selection->second.datasets));
    }
    return matches;
  };
}

FederatedPlan plan_without_datasets(sparql::Query query, const VoidStore& store, const OtherSources& others) {
  const ByPosition<Selection> none;
  FederatedPlan planned{.patterns = explain_patterns(spell_patterns(query, sparql::Iris::prefixed), none, store)};
  if (others.are_dumps_only) warn_of_no_dataset(query, {}, store, planned.warnings);
  query = standardized(std::move(query), store);
  std::ranges::move(sparql::warnings_about(query), std::back_inserter(planned.warnings));
  push_limit_into_service(query);
  const Cardinality cardinality = cardinality_of(none, store, others);
  planned.query = order(expand(query), cardinality);
  planned.text = federated_text(planned.query, store);
  // The plan for files alone has keys that are no SPARQL, and so is made apart from the one that is printed.
  if (cardinality) planned.query = plan(std::move(query), cardinality);
  return planned;
}

}  // namespace

Probes probes_for(const sparql::Query& query, const VoidStore& store) {
  // With one endpoint there is no choice to make.
  if (endpoints_of(members(store.served()), store).size() < 2) return {};
  if (!store.served().intersects(store.undescribed()) && !uses<sparql::Graph>(query.pattern)) return {};
  return probes_for_patterns(expand(standardized(query, store)), store);
}

std::set<std::string> dumps_for(const sparql::Query& query, const VoidStore& store) {
  const DatasetSet dumped = dumped_datasets(store);
  if (dumped.none()) return {};
  std::set<std::string> dumps;
  for (const Selection& selection : select_alone(expand(standardized(query, store)).pattern, dumped, store)) {
    for (const DatasetId id : members(selection.datasets)) dumps.insert(store[id].dumps.begin(), store[id].dumps.end());
  }
  return dumps;
}

FederatedPlan plan_federated(sparql::Query parsed, const VoidStore& store, const OtherSources& others,
                             const Probes& denied, std::string_view written) {
  if (store.served().none()) return plan_without_datasets(std::move(parsed), store, others);
  sparql::Query query = standardized(parsed, store);
  FederatedPlan plan{.warnings = sparql::warnings_about(query, sparql::Topics::variables)};
  query = expand(std::move(query));

  const World world = others.documents || others.files ? World::open : World::closed;
  const std::vector<Selection> found = select_datasets(query, store, world, denied);
  const ByPosition<Selection> selections = by_position(found);
  plan.patterns = explain_patterns(spell_patterns(parsed, sparql::Iris::prefixed), selections, store);

  if (const auto endpoint = world == World::closed ? sole_endpoint(parsed, query, store) : std::nullopt) {
    plan.query = send_whole(std::move(parsed), written, *endpoint);
  } else {
    if (world == World::closed) {
      warn_of_no_dataset(parsed, found, store, plan.warnings);
      group_patterns(query.pattern, store);
    } else if (others.are_dumps_only) {
      warn_of_no_dataset(parsed, {}, store, plan.warnings);
    }
    push_limit_into_service(query);
    plan.query = order(std::move(query), cardinality_of(selections, store, others));
    push_down(plan.query, store, world);
    std::ranges::move(sparql::warnings_about(plan.query, sparql::Topics::calls), std::back_inserter(plan.warnings));
    plan.has_unsent_vendor_parts = has_unsent_vendor_parts(plan.query.pattern);
  }
  plan.text = federated_text(plan.query, store);
  return plan;
}

}  // namespace wend::planner
