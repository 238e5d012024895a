#include "query/links/pruning_policy.hpp"

namespace wend::query {

PruningPolicy::PruningPolicy(Environment& environment, const Crawl& crawl, evaluation::Evaluation& evaluation,
                             const planner::QueryAnalysis& analysis)
    : host_(environment, crawl) {
  const protocol::QueryRequest& request = environment.request;
  const heuristics::PruningTask task{request.pruning,    environment.query,   analysis,
                                     environment.store,  evaluation,          host_,
                                     environment.memory, request.random_seed, request.budgets.max_documents};
  pruner_ = request.pruning.mode == heuristics::Mode::paper ? make_paper_pruner(task) : make_adaptive_pruner(task);
}

void PruningPolicy::hold(const Link& link) {
  if (link.row.empty()) return pruner_->wanted_document(*link.node, link.iri);
  pruner_->wanted({*link.node, link.iri, true, link.row});
}

bool PruningPolicy::Host::is_free(rdf::TermId iri) const {
  return !crawl.is_unvisited(environment.store.dictionary[iri].value);
}

void PruningPolicy::Host::update_node(evaluation::NodeId node, heuristics::NodeUpdate update) {
  environment.outbox.update_node(node, std::move(update));
}

}  // namespace wend::query
