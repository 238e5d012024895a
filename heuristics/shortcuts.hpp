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
  Shortcuts(const Task& task, ContextGraph& graph, const LinkStructures& links, ResourceSignatures& signatures)
      : task_(task), graph_(graph), links_(links), signatures_(signatures) {}

  /// A context's own document has given it these marks.
  void note_document(ContextId context, ResourceSignatures::Marks told);
  /// Adopts the shortcuts that would pay, and returns the contexts to which they newly lead. None is
  /// adopted to a node that the bypass may reach for less.
  std::vector<ContextId> review(const Bypass& bypass);
  [[nodiscard]] std::vector<LinkReport> reports() const;

 private:
  struct Shortcut {
    Link link;
    std::size_t sources_seen = 0;
    std::vector<ContextId> unread_sources, targets;
  };

  void adopt_to(NodeId to);
  /// Whether the node's documents hold the link by which the query reaches it, which they must to prove a row.
  bool documents_link_back(NodeId node);
  [[nodiscard]] bool is_small(const Link& link) const;

  const Task& task_;
  ContextGraph& graph_;
  const LinkStructures& links_;
  ResourceSignatures& signatures_;
  std::vector<Shortcut> shortcuts_;
  std::map<NodeId, std::vector<ResourceSignatures::Marks>> told_;  ///< By the first documents of each node.
  std::size_t documents_ = 0, next_review_ = 0;
};

}  // namespace wend::heuristics
