#include "heuristics/waiting_lookups.hpp"

#include <algorithm>
#include "base/checkpoint.hpp"

namespace wend::heuristics {

void WaitingLookups::set(ContextId context, Need need) {
  if (this->need(context) == need) return;
  count(context, need);
  if (need == Need::none) withdrawn_.push_back(context);
  regroup(context);
}

void WaitingLookups::count(ContextId context, Need need) {
  if (context >= entries_.size()) entries_.resize(graph_.size());
  const Need before = std::exchange(entries_[context].need, need);
  Counts& counts = counts_[graph_[context].node];
  if (before == Need::required) --counts.required;
  if (before != Need::none) --counts.offered;
  if (need == Need::required) ++counts.required;
  if (need != Need::none) ++counts.offered;
}

void WaitingLookups::regroup(ContextId context) {
  if (need(context) != Need::none && !std::exchange(entries_[context].is_stale, true)) stale_.push_back(context);
}

void WaitingLookups::left(ContextId context, bool paid) {
  if (need(context) == Need::none) return;
  count(context, Need::none);
  taken_.push_back(context);
  if (!paid) return;
  const auto yield = yields_.find({graph_[context].node, entries_[context].group});
  if (yield != yields_.end()) ++yield->second.trials;
  credit(graph_[context].finder, &LookupYield::lookups);
}

void WaitingLookups::credit_row(ContextId context) { credit(context, &LookupYield::rows); }

void WaitingLookups::credit(ContextId context, std::uint32_t LookupYield::* figure) {
  constexpr int longest_chain = 24;
  for (int i = 0; context != no_context && i < longest_chain; ++i, context = graph_[context].finder) {
    ++(credits_[context].*figure);
    if (context >= entries_.size()) continue;
    const auto yield = yields_.find({graph_[context].node, entries_[context].group});
    if (yield != yields_.end()) ++(figure == &LookupYield::rows ? yield->second.hits : yield->second.trials);
  }
}

void WaitingLookups::tell(std::map<NodeId, NodeUpdate>& updates, const std::function<bool(ContextId)>& is_ruled_out) {
  constexpr std::size_t most_remembered_groups = 1024;
  for (const ContextId context : std::exchange(withdrawn_, {}))
    updates[graph_[context].node].withdrawn.push_back(context);
  for (const ContextId context : std::exchange(taken_, {})) updates[graph_[context].node].taken.push_back(context);
  for (const ContextId context : std::exchange(stale_, {})) {
    checkpoint(4);
    Entry& entry = entries_[context];
    entry.is_stale = false;
    if (entry.need == Need::none) continue;
    const NodeId node = graph_[context].node;
    entry.group = grouping_.group_of(context, is_ruled_out(context), entry.need == Need::optional);
    updates[node].assignments.push_back({context, entry.group});
    if (!task_.settings.memory || yields_.size() == most_remembered_groups) continue;
    const auto [yield, is_new] = yields_.try_emplace({node, entry.group});
    if (!is_new) continue;
    yield->second.key = grouping_.memory_key(node, entry.group);
    const auto fact = task_.memory.recall(yield->second.key);
    if (!fact) continue;
    updates[node].priors.push_back({entry.group, fact->hits, fact->trials});
    // What earlier queries saw goes on counting, at half its weight each time.
    yield->second.trials = (fact->trials + 1) / 2;
    yield->second.hits = (fact->hits + 1) / 2;
  }
  for (const auto& [context, credit] : credits_) {
    updates[graph_[context].node].credits.push_back({context, credit.rows, credit.lookups});
  }
  credits_.clear();
}

void WaitingLookups::memorize() const {
  constexpr std::size_t most_facts = 128;
  std::vector<const Fact*> facts;
  for (const auto& [group, fact] : yields_) {
    if (fact.trials > 0) facts.push_back(&fact);
  }
  std::ranges::sort(facts, [](const Fact* a, const Fact* b) {
    return std::tie(b->hits, b->trials, a->key) < std::tie(a->hits, a->trials, b->key);
  });
  facts.resize(std::min(facts.size(), most_facts));
  for (const Fact* fact : facts) task_.memory.learn(*fact);
}

std::size_t WaitingLookups::required() const {
  std::size_t sum = 0;
  for (const Counts& counts : counts_) sum += counts.required;
  return sum;
}

}  // namespace wend::heuristics
