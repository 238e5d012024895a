#pragma once

#include <memory>
#include <optional>
#include <vector>
#include "evaluation/evaluation.hpp"
#include "heuristics/pruner_host.hpp"
#include "heuristics/report.hpp"
#include "query/crawl.hpp"
#include "query/links/traversal.hpp"
#include "query/query_stats.hpp"

namespace wend::heuristics {
class Pruner;
}

namespace wend::query {

/// Hears what the evaluation wants looked up. What may be pruned it leaves to the pruner of the query's mode, and the
/// rest it passes on to the traversal.
class Lookups final : public evaluation::Listener, heuristics::PrunerHost {
 public:
  Lookups(const protocol::QueryRequest& request, planner::Reach reach, const sparql::Query& query,
          evaluation::Store& store, Crawl& crawl, Traversal& traversal, QueryStats& stats, Outbox& outbox);
  ~Lookups() override;

  [[nodiscard]] bool may_prune() const;
  /// Before the crawl orders anything.
  void prepare(evaluation::Evaluation& evaluation);
  void read_vocabulary(const rdf::PackedTerms& triples) { analysis_->read(triples); }
  /// Orders the vocabularies that a pruner or an explanation needs. True while any is on its way.
  bool awaits_vocabulary();
  std::vector<planner::Annotation> start();

  void wanted(const evaluation::Wanted& wanted) override;
  void solved(evaluation::RowView row, evaluation::RowView values, bool is_new) override;
  void predicted(std::uint32_t guess, evaluation::RowView values) override;
  void ended(const Lookup& lookup);
  void decided(const heuristics::Decision& decision);

  /// Gives the crawl what is wanted. True if there is more to do at once.
  bool proceed(bool evaluation_is_idle);
  [[nodiscard]] bool done() const;
  /// Enters what was pruned in the stats, and returns the rows that are only guessed.
  evaluation::RowBatch conclude();

  [[nodiscard]] heuristics::Report report() const;
  [[nodiscard]] std::size_t bytes() const;

 private:
  [[nodiscard]] bool is_free(rdf::TermId iri) const override;
  void fetch(evaluation::NodeId node, rdf::TermId iri) override;
  [[nodiscard]] bool busy() const override { return crawl_.lookups() > 0; }
  [[nodiscard]] std::size_t capacity() const override { return crawl_.capacity(); }
  void update_node(evaluation::NodeId node, heuristics::NodeUpdate update) override {
    outbox_.update_node(node, std::move(update));
  }

  /// Whether the store has grown, or a pruner has heard of a document.
  bool pass_on();

  const protocol::QueryRequest& request_;
  planner::Reach reach_;
  const sparql::Query& query_;
  evaluation::Store& store_;
  Crawl& crawl_;
  Traversal& traversal_;
  QueryStats& stats_;
  Outbox& outbox_;
  evaluation::Evaluation* evaluation_ = nullptr;
  std::optional<planner::QueryAnalysis> analysis_;
  std::unique_ptr<heuristics::Pruner> pruner_;
  bool will_prune_ = false;
  std::size_t vocabularies_awaited_ = 0, lookups_ended_ = 0;
};

}  // namespace wend::query
