#include "planner/federation/federate.hpp"

#include <algorithm>
#include <map>

#include "planner/federation/estimates.hpp"
#include "planner/federation/reorganizer.hpp"
#include "planner/walk.hpp"
#include "sparql/query_text.hpp"

namespace wend::planner {
namespace {

/// The text of each triple pattern and path, also within SERVICE, by its position.
void spell_patterns(const sparql::Pattern& where, const sparql::Query& query,
                    std::map<std::uint32_t, std::string>& texts) {
  for_each_pattern(where, [&](const sparql::Pattern& pattern) {
    const auto spell = [&](const auto* triple) {
      if (triple != nullptr) texts[triple->position] = sparql::to_text(*triple, query, sparql::Iris::prefixed);
    };
    spell(pattern.as<sparql::Triple>());
    spell(pattern.as<sparql::PathTriple>());
    if (pattern.as<sparql::Service>() != nullptr) spell_patterns(pattern.operands.front(), query, texts);
  });
}

}  // namespace

Federation::Federation(sparql::Query& query, const VoidStore& store, World world, const Probes& denied)
    : store_(store) {
  for (Selection& found : select_datasets(query.pattern, store, world, denied)) {
    if (selections_.size() <= found.position) selections_.resize(found.position + 1, {.datasets = store.set_of({})});
    Selection& whole = selections_[found.position];
    whole.datasets |= found.datasets;
    std::ranges::move(found.removed, std::back_inserter(whole.removed));
  }
  if (world == World::closed) group_patterns(query.pattern, store);
}

double Federation::cardinality(const sparql::Triple& triple) const {
  if (triple.position >= selections_.size()) return 0;
  return estimate_matches(store_, constants_of(triple, selections_[triple.position].datasets));
}

std::vector<ExplainedPattern> Federation::explain(const sparql::Query& written) const {
  std::map<std::uint32_t, std::string> texts;
  spell_patterns(written.pattern, written, texts);
  std::vector<ExplainedPattern> patterns;
  for (auto& [position, text] : texts) {
    ExplainedPattern& pattern = patterns.emplace_back(std::move(text));
    if (position >= selections_.size()) continue;
    DatasetSet listed = selections_[position].datasets;
    pattern.datasets = names_of(listed);
    for (const auto& [rule, datasets] : selections_[position].removed) {
      const std::vector<std::string> names = names_of(datasets - listed);
      if (names.empty()) continue;
      listed |= datasets;
      auto removal = std::ranges::find(pattern.removed, rule, &Removal::rule);
      if (removal == pattern.removed.end()) removal = pattern.removed.insert(removal, {std::string(rule)});
      std::ranges::copy(names, std::back_inserter(removal->datasets));
    }
  }
  return patterns;
}

std::vector<std::string> Federation::names_of(const DatasetSet& datasets) const {
  std::vector<std::string> names;
  for (const DatasetId id : members(datasets)) names.push_back(store_[id].name);
  return names;
}

}  // namespace wend::planner
