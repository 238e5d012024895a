#include "planner/federation/prefix_index.hpp"

#include <algorithm>

namespace wend::planner {

PrefixIndex::PrefixIndex(Prefixes prefixes, std::size_t datasets) : datasets_(datasets) {
  for (auto& [prefix, owners] : prefixes) {
    const std::size_t parent = climb(entries_.size() - 1, prefix);
    entries_.push_back({prefix, std::move(owners), parent});
  }
}

std::size_t PrefixIndex::climb(std::size_t from, std::string_view text) const {
  while (from != none && !text.starts_with(entries_[from].prefix)) from = entries_[from].parent;
  return from;
}

std::size_t PrefixIndex::longest_prefix_of(std::string_view iri) const {
  const auto after = std::ranges::upper_bound(entries_, iri, std::less<>(), &Entry::prefix);
  return climb(static_cast<std::size_t>(after - entries_.begin()) - 1, iri);
}

DatasetSet PrefixIndex::matching(std::string_view iri) const {
  DatasetSet found(datasets_);
  for (std::size_t at = longest_prefix_of(iri); at != none; at = entries_[at].parent) {
    for (const DatasetId id : entries_[at].datasets) found.set(id);
  }
  return found;
}

DatasetSet PrefixIndex::near(std::string_view iri) const {
  std::size_t widest = none;
  for (std::size_t at = longest_prefix_of(iri); at != none && !entries_[at].prefix.empty(); at = entries_[at].parent) {
    widest = at;
  }
  DatasetSet found = matching(iri);
  for (std::size_t at = widest; at < entries_.size() && entries_[at].prefix.starts_with(entries_[widest].prefix);
       ++at) {
    for (const DatasetId id : entries_[at].datasets) found.set(id);
  }
  return found;
}

DatasetSet PrefixIndex::overlapping(const DatasetSet& datasets) const {
  std::vector<bool> within(entries_.size());
  std::vector<bool> around(entries_.size());
  for (std::size_t at = 0; at < entries_.size(); ++at) {
    const Entry& entry = entries_[at];
    const bool own = std::ranges::any_of(entry.datasets, [&](DatasetId id) { return datasets[id]; });
    within[at] = own || (entry.parent != none && within[entry.parent]);
    for (std::size_t up = entry.parent; own && up != none; up = entries_[up].parent) around[up] = true;
  }
  DatasetSet found(datasets_);
  for (std::size_t at = 0; at < entries_.size(); ++at) {
    if (!within[at] && !around[at]) continue;
    for (const DatasetId id : entries_[at].datasets) found.set(id);
  }
  return found;
}

DatasetSet PrefixIndex::clashing(const DatasetSet& datasets) const {
  DatasetSet found(datasets_);
  const auto chosen = [&](DatasetId id) { return datasets[id]; };
  std::vector<DatasetId> owners;
  for (std::size_t at = 0; at < entries_.size(); ++at) {
    if (std::ranges::none_of(entries_[at].datasets, chosen)) continue;
    owners.clear();
    for (std::size_t up = at; up != none; up = entries_[up].parent) {
      std::ranges::copy_if(entries_[up].datasets, std::back_inserter(owners), chosen);
    }
    if (std::ranges::adjacent_find(owners, std::not_equal_to<>()) == owners.end()) continue;
    for (const DatasetId id : owners) found.set(id);
  }
  return found;
}

}  // namespace wend::planner
