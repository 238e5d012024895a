#include "planner/federation/void_store.hpp"

#include <re2/re2.h>

#include <algorithm>

#include "rdf/vocabulary.hpp"

namespace wend::planner {
namespace {

/// Comparing the URI spaces of more targets, pair by pair, costs more than it can save.
constexpr std::size_t max_counted_targets = 32;

/// What every IRI that the expression matches starts with.
std::string common_beginning(const std::string& pattern) {
  constexpr int longest = 200;
  if (!pattern.starts_with('^') || pattern.find('|') != std::string::npos) return "";
  std::string least;
  std::string greatest;
  if (!RE2(pattern + ".*", RE2::Quiet).PossibleMatchRange(&least, &greatest, longest)) return "";
  return {least.begin(), std::ranges::mismatch(least, greatest).in1};
}

bool share_a_space(const Dataset& one, const Dataset& other) {
  return std::ranges::any_of(one.uri_spaces, [&](const std::string& mine) {
    return std::ranges::any_of(other.uri_spaces, [&](const std::string& theirs) {
      return mine.starts_with(theirs) || theirs.starts_with(mine);
    });
  });
}

}  // namespace

VoidStore::VoidStore(Descriptions descriptions, Trust trust)
    : descriptions_(std::move(descriptions)), trust_(trust), served_(descriptions_.datasets.size()) {
  for (DatasetId id = 0; id < served_.size(); ++id) served_[id] = !(*this)[id].endpoint.empty();
  index_spaces(trust.uri_spaces);
  index_terms(trust);
  for (const Dataset& dataset : descriptions_.datasets) links_.push_back(index_links(dataset, trust));
}

VoidStore::~VoidStore() = default;

void VoidStore::index_spaces(bool trusted) {
  PrefixIndex::Prefixes prefixes;
  spaces_stated_ = set_of({});
  for (DatasetId id = 0; id < served_.size(); ++id) {
    const Dataset& dataset = (*this)[id];
    if (!trusted || (dataset.uri_spaces.empty() && dataset.uri_patterns.empty())) {
      prefixes[""].push_back(id);
      continue;
    }
    spaces_stated_.set(id);
    for (const std::string& space : dataset.uri_spaces) prefixes[space].push_back(id);
    for (const std::string& pattern : dataset.uri_patterns) prefixes[index_pattern(id, pattern)].push_back(id);
  }
  spaces_ = PrefixIndex(std::move(prefixes), served_.size());
  for (const DatasetId id : members(spaces_.clashing(served_ & spaces_stated_))) {
    warnings_.push_back("the URI space of dataset " + (*this)[id].name +
                        " overlaps that of another, so each is asked about the IRIs that they share");
  }
}

std::string VoidStore::index_pattern(DatasetId id, const std::string& pattern) {
  auto expression = std::make_unique<RE2>(pattern, RE2::Quiet);
  if (expression->ok()) {
    patterns_[id].push_back(std::move(expression));
    return common_beginning(pattern);
  }
  warnings_.push_back("dataset " + (*this)[id].name +
                      " may own any IRI, since its void:uriRegexPattern is unusable: " + expression->error());
  spaces_stated_.reset(id);
  return "";
}

void VoidStore::index_terms(Trust trust) {
  PrefixIndex::Prefixes prefixes;
  vocabularies_silent_ = properties_.silent = classes_.silent = set_of({});
  for (DatasetId id = 0; id < served_.size(); ++id) {
    const Dataset& dataset = (*this)[id];
    vocabularies_silent_[id] = !trust.vocabularies || dataset.vocabularies.empty();
    properties_.silent[id] = !trust.partitions || dataset.properties.empty();
    classes_.silent[id] = !trust.partitions || dataset.classes.empty();
    for (std::string vocabulary : dataset.vocabularies) {
      if (vocabulary.ends_with('#')) vocabulary.pop_back();
      prefixes[vocabulary].push_back(id);
    }
    for (const auto& [property, counts] : dataset.properties) properties_.listed[property].push_back(id);
    for (const auto& [type, instances] : dataset.classes) classes_.listed[type].push_back(id);
    // Whatever else the description says, a linkset or a class partition shows that its predicate is used.
    for (const Linkset& linkset : dataset.linksets) properties_.listed[linkset.predicate].push_back(id);
    if (!dataset.classes.empty()) properties_.listed[rdf::vocabulary::rdf_type].push_back(id);
  }
  vocabularies_ = PrefixIndex(std::move(prefixes), served_.size());
}

VoidStore::LinkIndex VoidStore::index_links(const Dataset& dataset, Trust trust) const {
  LinkIndex index;
  if (!trust.linksets || dataset.linksets.empty()) {
    index.of_any.anywhere = index.of_other.anywhere = true;
    return index;
  }
  std::unordered_map<std::string_view, std::uint64_t> counted;
  for (const Linkset& linkset : dataset.linksets) {
    index.of_any.targets.push_back(linkset.target);
    (linkset.predicate.empty() ? index.of_other : index.by_predicate[linkset.predicate])
        .targets.push_back(linkset.target);
    counted[linkset.predicate] += linkset.triples;
  }
  std::vector<DatasetId>& all = index.of_any.targets;
  std::ranges::sort(all);
  all.erase(std::ranges::unique(all).begin(), all.end());

  const auto is_served = [&](DatasetId target) {
    return std::ranges::all_of((*this)[target].uri_spaces, [&](const std::string& space) { return is_owned(space); });
  };
  for (auto& [predicate, links] : index.by_predicate) {
    links.targets.insert(links.targets.end(), index.of_other.targets.begin(), index.of_other.targets.end());
    // If the linksets count every triple of the partition, and none twice, the predicate has no other objects.
    const auto partition = dataset.properties.find(std::string(predicate));
    if (!trust.partitions || partition == dataset.properties.end() || partition->second.triples == 0) continue;
    if (partition->second.triples != counted[predicate] || !are_distinct_places(links.targets)) continue;
    links.inside = false;
    links.unowned = !std::ranges::all_of(links.targets, is_served);
  }
  return index;
}

bool VoidStore::are_distinct_places(const std::vector<DatasetId>& targets) const {
  if (targets.size() > max_counted_targets) return false;
  for (auto one = targets.begin(); one != targets.end(); ++one) {
    if (!spaces_stated_[*one] || patterns_.contains(*one)) return false;
    const auto overlaps = [&](DatasetId other) { return share_a_space((*this)[*one], (*this)[other]); };
    if (std::any_of(targets.begin(), one, overlaps)) return false;
  }
  return true;
}

DatasetSet VoidStore::set_of(const std::vector<DatasetId>& ids) const {
  DatasetSet set(served_.size());
  for (const DatasetId id : ids) set.set(id);
  return set;
}

DatasetSet VoidStore::may_use_vocabulary_of(std::string_view term) const {
  if (rdf::vocabulary::is_built_in(term)) return ~set_of({});
  DatasetSet found = vocabularies_.matching(term) | vocabularies_silent_;
  properties_.add_listed(term, found);
  classes_.add_listed(term, found);
  return found;
}

DatasetSet VoidStore::may_own(std::string_view iri) const {
  DatasetSet candidates = spaces_.matching(iri);
  if (patterns_.empty()) return candidates;
  return those(std::move(candidates), [&](DatasetId id) {
    const auto patterns = patterns_.find(id);
    if (patterns == patterns_.end() || !spaces_stated_[id]) return true;
    return std::ranges::any_of((*this)[id].uri_spaces, [&](const auto& space) { return iri.starts_with(space); }) ||
           std::ranges::any_of(patterns->second, [&](const auto& pattern) {
             return RE2::PartialMatch({iri.data(), iri.size()}, *pattern);
           });
  });
}

bool VoidStore::is_owned(std::string_view iri) const { return (may_own(iri) &= spaces_stated_).intersects(served_); }

const Links& VoidStore::links(DatasetId id, std::string_view predicate) const {
  const LinkIndex& index = links_[id];
  if (predicate.empty()) return index.of_any;
  const auto found = index.by_predicate.find(predicate);
  return found == index.by_predicate.end() ? index.of_other : found->second;
}

DatasetSet VoidStore::Partitions::find(std::string_view term) const {
  DatasetSet found = silent;
  add_listed(term, found);
  return found;
}

void VoidStore::Partitions::add_listed(std::string_view term, DatasetSet& found) const {
  const auto datasets = listed.find(term);
  if (datasets == listed.end()) return;
  for (const DatasetId id : datasets->second) found.set(id);
}

}  // namespace wend::planner
