#pragma once

#include <vector>
#include "actors/query/crawl.hpp"
#include "actors/query/ledger.hpp"
#include "actors/query/traversal.hpp"
#include "evaluation/evaluation.hpp"
#include "heuristics/report.hpp"

namespace wend::actors {

/// Hears what the evaluation wants looked up, and passes it on to the traversal.
class Lookups final : public evaluation::Listener {
 public:
  Lookups(const protocol::QueryRequest& /*request*/, planner::Reach /*reach*/, const sparql::Query& /*query*/, evaluation::Store& /*store*/, Crawl& crawl,
          Traversal& traversal, Ledger& /*ledger*/, Outbox& /*outbox*/) : crawl_(crawl), traversal_(traversal) {}

  [[nodiscard]] bool may_prune() const { return false; }
  void prepare(evaluation::Evaluation& /*evaluation*/) { crawl_.keep_only(traversal_.usable()); }
  void read_vocabulary(const rdf::PackedTerms& /*triples*/) {}
  [[nodiscard]] bool awaits_vocabulary() const { return false; }
  std::vector<planner::Annotation> start() { return {}; }
  void wanted(const evaluation::Wanted& wanted) override { traversal_.look_up(wanted.iri, wanted.node); }
  bool proceed(bool /*evaluation_is_idle*/) { traversal_.proceed(); return false; }
  void ended(const Errand& /*errand*/) {}
  void decided(const heuristics::Decision& /*decision*/) {}
  [[nodiscard]] bool done() const { return true; }
  evaluation::RowBatch conclude() { return {}; }
  [[nodiscard]] heuristics::Report report() const { return {}; }
  [[nodiscard]] std::size_t bytes() const { return 0; }

 private:
  Crawl& crawl_;
  Traversal& traversal_;
};

}  // namespace wend::actors
