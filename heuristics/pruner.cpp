#include "heuristics/pruner.hpp"

#include <algorithm>
#include "rdf/iri.hpp"
#include "rdf/vocabulary.hpp"

namespace wend::heuristics {

Pruner::Pruner(const PruningTask& task)
    : task_(task),
      graph_(task.evaluation.outline()),
      rdf_type_(task.store.dictionary.intern(rdf::TermView::iri(rdf::vocabulary::rdf_type))) {}

void Pruner::wanted(const evaluation::Wanted& wanted) {
  if (wanted.row[evaluation::standing] >= evaluation::first_guess) return bypass_.wanted(wanted);
  const ContextPath above = graph_.path_to(wanted.node, wanted.row);
  const ContextId context = meet(wanted.node, wanted.iri);
  graph_.hang(context, above);
  arrived(context, above, wanted.row);
}

void Pruner::wanted_document(NodeId node, TermId iri) {
  if (task_.settings.mode != Mode::adaptive || !graph_.node(node).prunable) return fetch_resource(node, iri);
  has_documents_ = true;
  const ContextId context = meet(node, iri);
  graph_.hang(context, {});
  arrived(context, {}, {});
}

void Pruner::stepped(NodeId node, TermId from, TermId to) {
  const ContextId source = from == rdf::no_term ? no_context : graph_.find(node, from);
  const ContextId context = meet(node, to);
  graph_.step(source, context);
  arrived(context, source == no_context ? ContextPath() : ContextPath{source}, {});
}

ContextId Pruner::meet(NodeId node, TermId iri) {
  const auto [context, is_new] = graph_.add(node, iri);
  if (is_new && graph_[context].waits() && task_.host.is_free(iri)) free_.push_back(context);
  if (is_new && has_documents_) {
    const rdf::Dictionary& terms = task_.store.dictionary;
    const TermId document = terms.find(rdf::TermView::iri(rdf::without_fragment(terms[iri].value)));
    const ContextId its_context = document == iri ? no_context : graph_.find(node, document);
    if (its_context != no_context) graph_.alias(its_context, iri);
  }
  done_ = false;
  return context;
}

void Pruner::solved(RowView row, RowView values, bool is_new) {
  const ContextPath path = graph_.path_of(row);
  links_.add(path, true);
  for (const ContextId context : path) {
    if (!std::exchange(graph_[context].has_result, true)) got_result(context);
  }
  const bool was_guessed = bypass_.proven(path, values);
  if (!is_new) return;
  ++proven_;
  if (!was_guessed) count(path, values);
}

void Pruner::predicted(std::uint32_t guess, RowView values) {
  const ContextId context = bypass_.predicted(guess, values);
  if (context != no_context) count({context}, {});
}

void Pruner::count(const ContextPath& path, RowView values) {
  for (const ContextId context : path) ++graph_[context].rows;
  found(path, values);
}

void Pruner::read(TermId iri) {
  under_way_.erase(iri);
  graph_.for_each_of(iri, [this](ContextId context) {
    if (graph_[context].waits()) left(context, false);
  });
  graph_.mark_read(iri);
  was_read(iri);
}

void Pruner::decided(Decision decision) {
  summaries_[decision.node] = {std::move(decision.traits), decision.summary_size};
  decisions_.push_back(std::move(decision));
  --awaited_;
}

bool Pruner::step() {
  for (const ContextId context : std::exchange(free_, {})) fetch(context);
  if (awaited_ > 0 || done_) return false;
  bypass_.review([this](ContextId context) { fetch(context); },
                 [this](NodeId node, TermId iri) { fetch(graph_.add(node, iri).first); });
  const Progress progress = advance(std::exchange(decisions_, {}));
  if (bypass_.take_new_work() || progress == Progress::goes_on) return true;
  if (progress == Progress::waits) return false;
  bypass_.close();
  done_ = !bypass_.has_just_dropped();
  return !done_;
}

void Pruner::fetch(ContextId context) {
  if (graph_[context].waits()) fetch_resource(graph_[context].node, graph_[context].iri);
}

void Pruner::fetch_resource(NodeId node, TermId iri) {
  if (graph_.is_read(iri)) return;
  const bool paid = !under_way_.contains(iri) && !task_.host.is_free(iri);
  if (paid) ++paid_;
  graph_.for_each_of(iri, [&](ContextId twin) {
    if (!graph_[twin].waits()) return;
    graph_[twin].state = ContextVertex::State::fetching;
    left(twin, paid && graph_[twin].node == node);
  });
  if (under_way_.insert(iri).second) task_.host.fetch(node, iri);
}

std::size_t Pruner::window() const {
  constexpr std::size_t least = 16;
  return std::clamp(paid_ / 2, least, task_.host.capacity() * 3 / 2 + least);
}

std::size_t Pruner::room() const {
  const std::size_t room = window() - std::min(window(), under_way_.size());
  return room * 8 >= window() ? room : 0;  // A round of updates is not worth it for fewer look-ups.
}

bool Pruner::is_ruled_out(ContextId context) const {
  if (!task_.settings.vocabulary) return false;
  std::vector<std::string_view> types;
  task_.store.triples.for_each({graph_[context].iri, rdf_type_}, [&](const rdf::Quad& triple) {
    types.push_back(task_.store.dictionary[triple[2]].value);
  });
  return !types.empty() && task_.analysis.rules_out(*graph_.node(graph_[context].node).variable, types);
}

void Pruner::send_updates() {
  for (auto& [node, update] : std::exchange(updates_, {})) {
    ++awaited_;
    task_.host.update_node(node, std::move(update));
  }
}

Pruner::Conclusion Pruner::conclude() const {
  Conclusion conclusion{bypass_.guesses()};
  for (ContextId context = 0; context < graph_.size() && !conclusion.pruned; ++context) {
    conclusion.pruned = graph_[context].waits() && graph_[context].on_plan && reason_for(context);
  }
  const double missing = conclusion.pruned ? missing_rows() : 0;
  if (missing > 0) conclusion.estimated_recall = rows() / (rows() + missing);
  return conclusion;
}

void Pruner::describe(Report& report) const {
  for (const NodeId node : graph_.nodes()) {
    NodeReport& described = report.nodes[node];
    described.is_path = graph_.node(node).is_path();
    std::map<Reason, std::uint64_t> pruned;
    for (const ContextId context : graph_.at(node)) {
      if (!graph_[context].waits() || !graph_[context].on_plan) continue;
      const auto reason = reason_for(context);
      ++(reason ? pruned[*reason] : described.waiting);
    }
    for (const auto& [reason, lookups] : pruned) described.pruned.push_back(Pruned::of(reason, lookups));
    const auto summary = summaries_.find(node);
    if (summary == summaries_.end()) continue;
    described.summary_size = summary->second.summary_size;
    for (const Trait& trait : summary->second.traits) {
      const double share = static_cast<double>(trait.with_results) / static_cast<double>(trait.seen);
      described.features.push_back({name_of(trait), share, trait.seen});
    }
  }
  report.links = bypass_.reports();
  describe_more(report);
}

}  // namespace wend::heuristics
