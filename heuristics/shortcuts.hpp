#pragma once

#include <map>
#include <vector>
#include "heuristics/bypass.hpp"
#include "heuristics/link_structures.hpp"
#include "heuristics/pruner_host.hpp"
#include "heuristics/report.hpp"
#include "heuristics/resource_signatures.hpp"

namespace wend::heuristics {

/// Where a predicate outside the query leads from one query node straight to a later one, a shortcut fetches those
/// neighbours directly. Their documents prove rows without the nodes between, so a shortcut never guesses.
class Shortcuts {
 public:
  struct Target {
    ContextId context = 0;
    bool is_urgent =
        false;  ///< Its shortcut is so small that all of it is fetched. Otherwise it competes in its group.
  };

  Shortcuts(const PruningTask& task, ContextGraph& graph, const LinkStructures& links, ResourceSignatures& signatures)
      : task_(task), graph_(graph), links_(links), signatures_(signatures) {}

  /// A context's own document has given it these marks.
  void note_document(ContextId context, ResourceSignatures::Marks told);
  /// Adopts the shortcuts that would pay, and returns the contexts to which they newly lead. None is
  /// adopted to a node that the bypass may reach for less.
  std::vector<Target> review(const Bypass& bypass);
  /// A target on which no row hangs has won against the other look-ups.
  void note_chosen(ContextId target) {
    chosen_.push_back(target);
    ++targets_chosen_;
  }
  [[nodiscard]] std::uint64_t targets_chosen() const { return targets_chosen_; }
  /// Whether few enough of those were fetched in vain, so that the query stays about as cheap as in exact mode.
  [[nodiscard]] bool is_affordable() const { return is_affordable_; }
  [[nodiscard]] std::vector<LinkReport> reports() const;

 private:
  struct Shortcut {
    NodeLink link;
    bool is_small = false;
    std::size_t sources_seen = 0;
    std::vector<ContextId> unread_sources, targets;
  };

  void adopt_to(NodeId to);
  /// Whether the node's documents hold the link by which the query reaches it, which they must to prove a row.
  bool documents_link_back(NodeId node);
  /// The contexts at the nodes between its ends.
  [[nodiscard]] std::size_t skipped_by(const NodeLink& link) const;
  [[nodiscard]] bool is_small(const NodeLink& link) const;

  const PruningTask& task_;
  ContextGraph& graph_;
  const LinkStructures& links_;
  ResourceSignatures& signatures_;
  std::vector<Shortcut> shortcuts_;
  std::map<NodeId, std::vector<ResourceSignatures::Marks>> told_;  ///< By the first documents of each node.
  std::vector<ContextId> chosen_;
  std::uint64_t targets_chosen_ = 0;
  bool is_affordable_ = true;
  std::size_t documents_ = 0, next_review_ = 0;
  std::size_t off_plan_ = 0;  ///< The contexts that shortcuts have added.
};

}  // namespace wend::heuristics
