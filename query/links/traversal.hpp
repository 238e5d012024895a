#pragma once

#include <optional>
#include <vector>
#include "evaluation/listener.hpp"
#include "evaluation/outline.hpp"
#include "evaluation/store.hpp"
#include "protocol/options.hpp"
#include "query/crawl.hpp"
#include "rdf/triple_filter.hpp"

namespace wend::planner {
class VoidStore;
}

namespace wend::query {

/// Turns what a query meets into lookups for its crawl: its starts, the IRIs on which its patterns hang, and the links
/// that its reach and `--follow` add.
class Traversal {
 public:
  Traversal(const protocol::QueryRequest& request, planner::Reach reach, evaluation::Store& store, Crawl& crawl);

  /// The terms from `first_own` on are those that the query itself has brought.
  void read_outline(const evaluation::Outline& outline, rdf::TermId first_own, bool has_other_start);
  /// Patterns for the triples that the query or the traversal can use.
  [[nodiscard]] const rdf::PackedTerms& usable() const { return usable_; }
  [[nodiscard]] const std::vector<evaluation::Start>& starts() const { return starts_; }
  [[nodiscard]] std::vector<std::string> start_iris() const;

  /// The IRIs in these datasets' URI spaces are asked of their endpoints, so the plan need not look them up.
  void leave_to(const planner::VoidStore& datasets);

  void start();
  /// Safe while the evaluation advances: nothing is ordered until `proceed`.
  void look_up(rdf::TermId iri, std::uint32_t priority, std::optional<evaluation::NodeId> node = std::nullopt);
  /// Gives the crawl what was asked for, and the links in the triples that are new. Returns what was no link.
  std::vector<Lookup> proceed();
  void ended(const Lookup& lookup, bool failed);

  /// The documents that were ordered for a query node.
  [[nodiscard]] std::uint64_t fetched(evaluation::NodeId node) const { return fetched_[node]; }
  [[nodiscard]] bool was_asked(rdf::TermId iri) const { return iri < asked_.size() && asked_[iri]; }
  /// Whether there were documents to start from, and none could be read.
  [[nodiscard]] bool all_seeds_failed() const { return starts_failed_ > 0 && starts_read_ == 0; }

 private:
  void follow(const rdf::Quad& triple);

  planner::Reach reach_;
  evaluation::Store& store_;
  Crawl& crawl_;
  const planner::VoidStore* datasets_ = nullptr;
  std::vector<rdf::TermId> seeds_, followed_;
  std::vector<evaluation::Start> starts_;
  rdf::PackedTerms usable_;
  std::optional<rdf::TripleFilter> written_;
  rdf::TermId first_own_ = 0, end_of_own_ = 0;
  std::vector<bool> asked_;
  std::vector<std::pair<Lookup, std::optional<evaluation::NodeId>>> lookups_;
  std::vector<std::uint64_t> fetched_;
  rdf::Position triples_seen_ = 0;
  std::size_t starts_read_ = 0, starts_failed_ = 0;
};

}  // namespace wend::query
