#include "heuristics/duplicates.hpp"

#include <algorithm>

namespace wend::heuristics {

Duplicates::Duplicates(const PruningTask& task, const ContextGraph& graph)
    : graph_(graph),
      projection_(task.evaluation.outline().projection),
      applies_(task.settings.duplicates && task.query.select().distinct && task.evaluation.streams()) {}

void Duplicates::arrived(ContextId context, RowView row) {
  if (!applies_) return;
  open_.resize(graph_.size());
  values_.clear();
  if (!row.empty()) evaluation::gather(row, projection_, values_);
  if (!row.empty() && std::ranges::count(values_, rdf::no_term) == 0) {
    Key& key = key_of(values_);
    if (key.is_answered) return;
    waiters_.push_back({context, std::exchange(key.last_waiter, static_cast<std::uint32_t>(waiters_.size()))});
  }
  ++open_[context];
}

void Duplicates::answered(RowView values, const std::function<void(ContextId)>& settled) {
  if (!applies_) return;
  Key& key = key_of(values);
  key.is_answered = true;
  for (std::uint32_t at = std::exchange(key.last_waiter, no_context); at != no_context; at = waiters_[at].before) {
    if (--open_[waiters_[at].context] == 0) settled(waiters_[at].context);
  }
}

void Duplicates::review_paths() {
  if (!applies_) return;
  open_.resize(graph_.size());
  is_reached_.assign(graph_.size(), false);
  std::vector<ContextId> agenda;
  const auto reach = [&](ContextId context) {
    if (is_reached_[context]) return;
    is_reached_[context] = true;
    agenda.push_back(context);
  };
  for (const NodeId node : graph_.nodes()) {
    if (!graph_.node(node).is_path()) continue;
    for (const ContextId context : graph_.at(node)) {
      if (open_[context] > 0 || graph_[context].follows_blank) reach(context);
    }
    while (!agenda.empty()) {
      const ContextId from = agenda.back();
      agenda.pop_back();
      graph_.for_each_below(from, [&](ContextId below) {
        if (graph_[below].node == node) reach(below);
      });
    }
  }
}

bool Duplicates::covers(ContextId context) const {
  if (!applies_ || context >= open_.size() || open_[context] > 0) return false;
  return !graph_.node(graph_[context].node).is_path() || (context < is_reached_.size() && !is_reached_[context]);
}

Duplicates::Key& Duplicates::key_of(RowView values) {
  const auto [position, is_new] = rows_.insert(values);
  if (is_new) keys_.emplace_back();
  return keys_[position];
}

}  // namespace wend::heuristics
