#pragma once

#include <functional>
#include <vector>
#include "heuristics/context_graph.hpp"
#include "heuristics/pruner_host.hpp"

namespace wend::heuristics {

/// Finds the look-ups that could only give rows again that DISTINCT has let out already: each partial solution that
/// hangs on them has all its projected values, and those are in the answer.
class Duplicates {
 public:
  Duplicates(const PruningTask& task, const ContextGraph& graph);

  /// A partial solution hangs on the context. An empty one may give any row.
  void arrived(ContextId context, RowView row);
  /// The answer has a new row. `settled` is called with each context that has thereby lost its last open solution.
  void answered(RowView values, const std::function<void(ContextId)>& settled);
  /// Works out anew which resources of paths the open solutions can still reach.
  void review_paths();

  [[nodiscard]] bool covers(ContextId context) const;

 private:
  struct Waiter {
    ContextId context = 0;
    std::uint32_t before = no_context;
  };
  struct Key {
    std::uint32_t last_waiter = no_context;
    bool is_answered = false;
  };

  Key& key_of(RowView values);

  const ContextGraph& graph_;
  const evaluation::Slots& projection_;
  bool applies_;
  evaluation::RowSet rows_;
  std::vector<Key> keys_;  ///< For each of `rows_`.
  std::vector<Waiter> waiters_;
  std::vector<std::uint32_t> open_;  ///< By context: the solutions on it that may yet give a new row.
  std::vector<bool> is_reached_;     ///< By context, as of the last review.
  std::vector<TermId> values_;
};

}  // namespace wend::heuristics
