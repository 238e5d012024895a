#include "heuristics/shortcuts.hpp"

#include <algorithm>

namespace wend::heuristics {

void Shortcuts::note_document(ContextId context, ResourceSignatures::Marks told) {
  constexpr std::size_t enough = 256;
  ++documents_;
  std::vector<ResourceSignatures::Marks>& of_node = told_[graph_[context].node];
  if (of_node.size() < enough) of_node.push_back(told);
}

std::vector<Shortcuts::Target> Shortcuts::review(const Bypass& bypass) {
  if (task_.settings.links && documents_ >= next_review_) {
    next_review_ = documents_ + documents_ / 16 + 8;
    for (const NodeId to : graph_.nodes()) {
      if (!bypass.may_lead_to(to)) adopt_to(to);
    }
    constexpr std::size_t contexts_per_vain_lookup = 25;
    std::erase_if(chosen_, [this](ContextId target) { return graph_[target].on_plan; });
    is_affordable_ = chosen_.size() * contexts_per_vain_lookup <= graph_.size() - off_plan_;
  }
  std::vector<Target> targets;
  for (Shortcut& shortcut : shortcuts_) {
    const std::vector<ContextId>& sources = graph_.at(shortcut.link.from);
    while (shortcut.sources_seen < sources.size()) shortcut.unread_sources.push_back(sources[shortcut.sources_seen++]);
    std::erase_if(shortcut.unread_sources, [&](ContextId source) {
      if (!graph_[source].is_read()) return false;
      shortcut.link.follow(task_.store, graph_[source].iri, [&](TermId iri) {
        const auto [target, is_new] = graph_.add(shortcut.link.to, iri);
        if (is_new) ++off_plan_;
        if (!graph_[target].waits()) return;
        targets.push_back({target, shortcut.is_small});
        shortcut.targets.push_back(target);
      });
      return true;
    });
  }
  return targets;
}

void Shortcuts::adopt_to(NodeId to) {
  constexpr std::uint64_t least_pairs = 4;
  constexpr double least_share = 0.6;
  if (std::ranges::any_of(shortcuts_, [&](const Shortcut& other) { return other.link.to == to; })) return;
  for (const NodeId from : graph_.node(to).ancestors) {
    const auto found = links_.strongest(from, to);
    if (!found || found->pairs < least_pairs || found->results < least_share) continue;
    if (skipped_by(found->link) == 0 || !documents_link_back(to)) continue;
    const bool small = is_small(found->link);
    if (small || task_.settings.large_shortcuts) return shortcuts_.push_back({found->link, small});
  }
}

bool Shortcuts::documents_link_back(NodeId node) {
  const auto parent = graph_.node(node).parent;
  const auto binder = parent ? links_.strongest(*parent, node) : std::nullopt;
  if (!binder) return false;
  const Edge& edge = binder->link.edge;
  const ResourceSignatures::Marks mark = signatures_.mark_of({edge.predicate, rdf::no_term, !edge.incoming});
  const std::vector<ResourceSignatures::Marks>& told = told_[node];
  const auto linking =
      std::ranges::count_if(told, [&](ResourceSignatures::Marks marks) { return (marks & mark) != 0; });
  return linking > 0 && static_cast<std::size_t>(linking) * 4 >= told.size();
}

std::size_t Shortcuts::skipped_by(const NodeLink& link) const {
  std::size_t skipped = 0;
  for (const NodeId between : graph_.node(link.to).ancestors) {
    if (graph_.lies_above(link.from, between)) skipped += graph_.at(between).size();
  }
  return skipped;
}

bool Shortcuts::is_small(const NodeLink& link) const {
  const std::size_t skipped = skipped_by(link);
  std::size_t targets = 0;
  for (const ContextId source : graph_.at(link.from)) {
    link.follow(task_.store, graph_[source].iri, [&](TermId) { ++targets; });
    if (targets * 4 > skipped) return false;
  }
  return true;
}

std::vector<LinkReport> Shortcuts::reports() const {
  std::vector<LinkReport> reports;
  for (const auto& [link, small, seen, unread, targets] : shortcuts_) {
    LinkReport report{LinkUse::shortcut, graph_.node(link.from).name, task_.name_of(link.edge),
                      graph_.node(link.to).name};
    for (const ContextId target : targets) {
      if (graph_[target].is_read()) ++report.checked;
      if (graph_[target].is_read() && graph_[target].has_result) ++report.agreed;
    }
    if (report.agreed > 0) report.verdict = Verdict::verified;
    reports.push_back(std::move(report));
  }
  return reports;
}

}  // namespace wend::heuristics
