#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <functional>
#include <map>
#include <vector>
#include "heuristics/grouping.hpp"

namespace wend::heuristics {

/// Whether the promised recall depends on a waiting look-up.
enum class Need : std::uint8_t {
  none,      ///< It is not offered.
  optional,  ///< It competes with the others, but no row hides behind it alone, so no audit draws it.
  required,
};

/// The coordinator's view of the look-ups that wait in adaptive mode. It keeps the context nodes' frontiers up to date
/// with which there are, their groups, and what those that were made have brought.
class WaitingLookups {
 public:
  WaitingLookups(const PruningTask& task, const ContextGraph& graph, Grouping& grouping)
      : task_(task), graph_(graph), grouping_(grouping), counts_(task.evaluation.outline().nodes.size()) {}

  void set(ContextId context, Need need);
  /// More is known of the context, so its group may have changed.
  void regroup(ContextId context);
  /// The context waits no longer. `paid`: a request is sent for it.
  void left(ContextId context, bool paid);
  void note_read(ContextId context) { credits_.try_emplace(context); }
  /// The document of this context has completed a row.
  void credit_row(ContextId context);

  /// Adds all that has changed to the updates.
  void tell(std::map<NodeId, NodeUpdate>& updates, const std::function<bool(ContextId)>& is_ruled_out);
  /// Enters what each group has yielded in the memory.
  void memorize() const;

  [[nodiscard]] Need need(ContextId context) const {
    return context < entries_.size() ? entries_[context].need : Need::none;
  }
  [[nodiscard]] std::size_t required_at(NodeId node) const { return counts_[node].required; }
  [[nodiscard]] std::size_t offered_at(NodeId node) const { return counts_[node].offered; }
  [[nodiscard]] std::size_t required() const;

 private:
  struct Entry {
    std::uint64_t group = 0;
    Need need = Need::none;
    bool is_stale = false;
  };
  struct Counts {
    std::size_t required = 0, offered = 0;
  };

  void count(ContextId context, Need need);
  /// Adds one to a figure of the context, and of each context in the chain whose documents led to it.
  void credit(ContextId context, std::uint32_t LookupYield::* figure);

  const PruningTask& task_;
  const ContextGraph& graph_;
  Grouping& grouping_;
  std::vector<Entry> entries_;
  std::vector<Counts> counts_;
  std::vector<ContextId> stale_, taken_, withdrawn_;
  boost::unordered_flat_map<ContextId, LookupYield> credits_;
  /// By node and group: `trials` are its look-ups, with those that they led to, and `hits` their rows.
  boost::unordered_flat_map<std::pair<NodeId, std::uint64_t>, Fact> yields_;
};

}  // namespace wend::heuristics
