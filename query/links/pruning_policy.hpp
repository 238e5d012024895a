#pragma once

#include <memory>
#include <vector>

#include "heuristics/pruner.hpp"
#include "query/links/link_queue.hpp"

namespace wend::query {

/// The pruner of the query's mode, as the policy of its link queue.
///
/// Calls go one way: the queue and the document source call this, and this calls the pruner. What the pruner decides is
/// only collected, until the queue takes it.
class PruningPolicy final : public LinkPolicy {
 public:
  /// All must outlive it.
  PruningPolicy(Environment& environment, const Crawl& crawl, evaluation::Evaluation& evaluation,
                const planner::QueryAnalysis& analysis);

  void hold(const Link& link) override;
  void ended(rdf::TermId iri) override { pruner_->read(iri); }
  std::vector<Link> take_released() override { return std::exchange(host_.released, {}); }

  [[nodiscard]] heuristics::Pruner& pruner() const { return *pruner_; }

 private:
  /// What the pruner sees of the crawl, and where its decisions go.
  struct Host final : heuristics::PrunerHost {
    Host(Environment& its_environment, const Crawl& its_crawl) : environment(its_environment), crawl(its_crawl) {}

    [[nodiscard]] bool is_free(rdf::TermId iri) const override;
    [[nodiscard]] bool busy() const override { return crawl.open_lookups() > 0; }
    [[nodiscard]] std::size_t capacity() const override { return crawl.capacity(); }
    void fetch(evaluation::NodeId node, rdf::TermId iri) override { released.push_back({iri, node, node}); }
    void update_node(evaluation::NodeId node, heuristics::NodeUpdate update) override;

    Environment& environment;
    const Crawl& crawl;
    std::vector<Link> released;
  };

  Host host_;
  std::unique_ptr<heuristics::Pruner> pruner_;
};

}  // namespace wend::query
