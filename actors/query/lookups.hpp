#pragma once

#include <memory>
#include <optional>
#include <vector>
#include "actors/query/crawl.hpp"
#include "actors/query/ledger.hpp"
#include "actors/query/traversal.hpp"
#include "evaluation/evaluation.hpp"
#include "heuristics/field.hpp"
#include "heuristics/report.hpp"

namespace wend::heuristics {
class Pruner;
}

namespace wend::actors {

/// Hears what the evaluation wants looked up. What may be pruned it leaves to the pruner of the query's mode, and the
/// rest it passes on to the traversal.
class Lookups final : public evaluation::Listener, heuristics::Field {
 public:
  Lookups(const protocol::QueryRequest& request, planner::Reach reach, const sparql::Query& query,
          evaluation::Store& store, Crawl& crawl, Traversal& traversal, Ledger& ledger, Outbox& outbox);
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
  void ended(const Errand& errand);
  void decided(const heuristics::Decision& decision);

  /// Gives the crawl what is wanted. True if there is more to do at once.
  bool proceed(bool evaluation_is_idle);
  [[nodiscard]] bool done() const;
  /// Enters what was pruned in the ledger, and returns the rows that are only guessed.
  evaluation::RowBatch conclude();

  [[nodiscard]] heuristics::Report report() const;
  [[nodiscard]] std::size_t bytes() const;

 private:
  [[nodiscard]] bool is_free(rdf::TermId iri) const override;
  void fetch(evaluation::NodeId node, rdf::TermId iri) override;
  [[nodiscard]] bool busy() const override { return crawl_.errands() > 0; }
  [[nodiscard]] std::size_t capacity() const override { return crawl_.capacity(); }
  void brief(evaluation::NodeId node, heuristics::Brief brief) override { outbox_.brief(node, std::move(brief)); }

  /// Whether the store has grown, or a pruner has heard of a document.
  bool pass_on();

  const protocol::QueryRequest& request_;
  planner::Reach reach_;
  const sparql::Query& query_;
  evaluation::Store& store_;
  Crawl& crawl_;
  Traversal& traversal_;
  Ledger& ledger_;
  Outbox& outbox_;
  evaluation::Evaluation* evaluation_ = nullptr;
  std::optional<planner::QueryAnalysis> analysis_;
  std::unique_ptr<heuristics::Pruner> pruner_;
  bool will_prune_ = false;
  std::size_t vocabularies_awaited_ = 0, errands_ended_ = 0;
};

}  // namespace wend::actors
