#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include "evaluation/evaluation.hpp"
#include "protocol/messages.hpp"
#include "query/bounds.hpp"
#include "query/crawl.hpp"
#include "query/jsonld_context_loader.hpp"
#include "query/links/lookups.hpp"
#include "query/links/traversal.hpp"
#include "query/query_stats.hpp"
#include "query/row_sender.hpp"
#include "query/sources/federation.hpp"
#include "query/sources/rdf_dataset.hpp"

namespace wend::query {

/// One query from its text to its last event, as a plain state machine. Its coordinator hands it messages and the time.
class QueryRun final : Crawl::Listener {
 public:
  QueryRun(protocol::Launch launch, Outbox& outbox, Time now, std::chrono::system_clock::time_point date);

  // After each of these, `work` must be called until it has no more to do.
  void deliver(protocol::DocumentBatch batch);
  void decided(const heuristics::Decision& decision);
  void grant(std::uint64_t rows);
  void cancel();
  /// A few times a second.
  void tick();

  /// Works for about a millisecond. True if there is more to do.
  bool work(Time now);

  [[nodiscard]] bool finished() const { return phase_ == Phase::finished; }
  [[nodiscard]] protocol::Load load() const;
  [[nodiscard]] bool repeatable() const { return repeatable_; }

 private:
  enum class Phase : std::uint8_t {
    parsing,
    loading,    ///< The local files and the descriptions of datasets, and the probes.
    preparing,  ///< FROM graphs and vocabularies are on their way.
    crawling,
    sealed,    ///< Nothing more is read, and the rows that were held back are worked out.
    draining,  ///< The last rows wait for credit.
    finished,
  };

  // Each is true if there is more to do.
  bool step();
  bool parse();
  bool load_and_plan();
  bool prepare();
  bool crawl();
  bool evaluate();
  bool drain();

  void plan();
  void seal();
  void check_budgets();
  /// Ends the crawl early. The rows found still go out.
  void stop(protocol::Ending ending, std::string message, std::string_view reason);
  void finish(protocol::Finished finished);
  void release_jobs();
  void update_stats();
  [[nodiscard]] bool out_of_budget() const { return crawl_.out_of_budget() || federation_.out_of_budget(); }
  [[nodiscard]] std::size_t bytes() const;
  [[nodiscard]] double seconds() const { return std::chrono::duration<double>(now_ - began_).count(); }

  void read(const Lookup& lookup, std::string_view url, const rdf::PackedTerms& triples) override;
  void ended(const Lookup& lookup, bool failed) override;

  protocol::Launch launch_;
  Outbox& outbox_;
  Time began_, now_;
  std::chrono::system_clock::time_point date_;
  planner::Reach reach_;

  QueryStats stats_{outbox_};
  Bounds bounds_{launch_};
  JsonLdContextLoader contexts_{job_of(launch_.query, Channel::contexts), bounds_, stats_, outbox_};
  Crawl crawl_{launch_, Channel::documents, bounds_, contexts_, stats_, *this};
  evaluation::Store store_;
  Traversal traversal_{launch_.request, reach_, store_, crawl_};
  RowSender rows_{store_.dictionary, launch_.credit, stats_, outbox_};
  sparql::Query query_;
  Federation federation_{launch_, bounds_, contexts_, stats_, outbox_};
  planner::Explanation explanation_;
  std::optional<RdfDataset> dataset_;
  std::optional<Lookups> lookups_;
  std::optional<evaluation::Evaluation> evaluation_;

  Phase phase_ = Phase::parsing;
  protocol::Finished outcome_;
  std::optional<Time> last_call_;  ///< Of a query that was stopped: when the present phase is given up.
  protocol::Stats reported_;
  bool repeatable_ = false, released_ = false;
};

}  // namespace wend::query
