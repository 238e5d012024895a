#include "query/links/lookups.hpp"

#include <algorithm>
#include "heuristics/pruner.hpp"

namespace wend::query {

using heuristics::Mode;

Lookups::Lookups(const protocol::QueryRequest& request, planner::Reach reach, const sparql::Query& query,
                 evaluation::Store& store, Crawl& crawl, Traversal& traversal, QueryStats& stats, Outbox& outbox)
    : request_(request),
      reach_(reach),
      query_(query),
      store_(store),
      crawl_(crawl),
      traversal_(traversal),
      stats_(stats),
      outbox_(outbox) {}

Lookups::~Lookups() = default;

bool Lookups::may_prune() const {
  const heuristics::Settings& pruning = request_.pruning;
  return reach_ == planner::Reach::plan &&
         (pruning.mode == Mode::paper || (pruning.mode == Mode::adaptive && pruning.recall < 1));
}

void Lookups::prepare(evaluation::Evaluation& evaluation) {
  evaluation_ = &evaluation;
  if (request_.pruning.mode != Mode::exact && (reach_ == planner::Reach::match || reach_ == planner::Reach::all)) {
    stats_.warn("", "nothing is pruned unless the reach is plan");
  }
  will_prune_ = may_prune() && std::ranges::any_of(evaluation.outline().nodes, &evaluation::QueryNode::prunable);
  // A pruner learns from the vocabularies, and from the triples that the query does not name.
  if (will_prune_ || request_.explain) {
    analysis_.emplace(query_);
  } else {
    crawl_.keep_only(traversal_.usable());
  }
}

bool Lookups::awaits_vocabulary() {
  if (!analysis_ || !request_.pruning.vocabulary || reach_ == planner::Reach::none) return false;
  while (vocabularies_awaited_ == 0) {
    const std::vector<std::string> terms = analysis_->take_wanted();
    if (terms.empty()) break;
    for (const std::string& term : terms) {
      ++vocabularies_awaited_;
      if (crawl_.want(term, {LookupPurpose::vocabulary}) == Crawl::Want::no_link) --vocabularies_awaited_;
    }
  }
  return vocabularies_awaited_ > 0;
}

std::vector<planner::Annotation> Lookups::start() {
  if (!analysis_) return {};
  analysis_->annotate();
  if (will_prune_) {
    const heuristics::Task task{request_.pruning, query_, *analysis_,          store_,
                                *evaluation_,     *this,  request_.random_seed};
    pruner_ = request_.pruning.mode == Mode::paper ? make_paper_pruner(task) : make_adaptive_pruner(task);
  }
  return analysis_->annotations();
}

void Lookups::wanted(const evaluation::Wanted& wanted) {
  if (pruner_ && wanted.prunable) return pruner_->wanted(wanted);
  fetch(wanted.node, wanted.iri);
}

void Lookups::solved(evaluation::RowView row, evaluation::RowView values, bool is_new) {
  if (pruner_) pruner_->solved(row, values, is_new);
}

void Lookups::predicted(std::uint32_t guess, evaluation::RowView values) { pruner_->predicted(guess, values); }

void Lookups::ended(const Lookup& lookup) {
  if (lookup.purpose == LookupPurpose::vocabulary) --vocabularies_awaited_;
  if (!pruner_ || (lookup.purpose != LookupPurpose::link && lookup.purpose != LookupPurpose::start)) return;
  ++lookups_ended_;
  pruner_->read(lookup.iri);
}

void Lookups::decided(const heuristics::Decision& decision) { pruner_->decided(decision); }

bool Lookups::proceed(bool evaluation_is_idle) {
  if (pass_on()) return true;
  if (!pruner_ || !evaluation_is_idle) return false;
  const bool more = pruner_->step();
  return pass_on() || more;
}

bool Lookups::pass_on() {
  const std::size_t before = lookups_ended_ + store_.triples.size();
  for (const Lookup& no_link : traversal_.proceed()) ended(no_link);
  return lookups_ended_ + store_.triples.size() != before;
}

bool Lookups::done() const { return !pruner_ || pruner_->done(); }

evaluation::RowBatch Lookups::conclude() {
  if (!pruner_ || !pruner_->done()) return {};
  heuristics::Pruner::Conclusion conclusion = pruner_->conclude();
  stats_.totals.estimated_recall = conclusion.estimated_recall;
  if (conclusion.pruned) stats_.incomplete("look-ups were pruned");
  return std::move(conclusion.guesses);
}

heuristics::Report Lookups::report() const {
  heuristics::Report report;
  if (evaluation_ == nullptr) return report;
  const std::vector<evaluation::QueryNode>& nodes = evaluation_->outline().nodes;
  for (evaluation::NodeId id = 0; id < nodes.size(); ++id)
    report.nodes.push_back({nodes[id].name, traversal_.fetched(id)});
  if (pruner_) pruner_->describe(report);
  return report;
}

std::size_t Lookups::bytes() const { return pruner_ ? pruner_->bytes() : 0; }

bool Lookups::is_free(rdf::TermId iri) const {
  return traversal_.was_asked(iri) || !crawl_.is_unvisited(store_.dictionary[iri].value);
}

// Nodes are numbered outward from the starts. The deepest go first, so that rows come early.
void Lookups::fetch(evaluation::NodeId node, rdf::TermId iri) { traversal_.look_up(iri, node, node); }

}  // namespace wend::query
