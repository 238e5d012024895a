#pragma once

#include <memory>
#include <vector>

#include "evaluation/evaluation.hpp"
#include "planner/federation/federate.hpp"
#include "query/environment.hpp"
#include "query/sources/rdf_dataset.hpp"

namespace wend::query {

/// What the sources of a query settle among themselves before it is compiled.
struct Plan {
  planner::OtherSources others;  ///< What is read besides endpoints.
  bool has_files = false;
  bool brings_datasets = false;  ///< The request or the daemon names VoID descriptions or endpoints.
  /// The datasets whose endpoints are asked; none if there is no such dataset.
  const planner::VoidStore* datasets = nullptr;
  evaluation::Evaluation::Options evaluation;
  planner::Explanation explanation;
};

/// Where a query's triples or solutions come from: local files, endpoints, documents.
///
/// The run takes its sources through the stages below, all through one stage before any enters the next, and in the
/// order of `make_sources`. A source overrides the stages that it needs. It fetches through the environment's jobs,
/// charges the budget, and tells the completeness what it could not get. An error fails the query.
class Source {
 public:
  enum class Progress : std::uint8_t {
    waiting,  ///< For a response, or for time to pass.
    working,  ///< It wants to be called again at once.
    done,
  };

  /// What goes on around a source while it advances.
  struct Turn {
    Time now;
    bool is_evaluated = false;  ///< The evaluation has dealt with all that is in the store.
    bool others_idle = false;   ///< No other source will bring anything, unless this one does.
  };

  virtual ~Source() = default;

  /// Reads what planning needs. It is called until it is done, and no later source is called before that.
  virtual Result<Progress> load(Time /*now*/) { return Progress::done; }
  /// Enters in the plan what the source brings: files, datasets, or documents.
  virtual void offer(Plan& /*plan*/) {}
  /// All sources have made their offers. This one may now rewrite the query, and set how it is evaluated.
  virtual void plan(Plan& /*plan*/) {}
  /// The query is compiled. The evaluation and the plan outlive the source's use of them.
  virtual void attach(evaluation::Evaluation& /*evaluation*/, Plan& /*plan*/) {}
  /// Reads what must be there before the first row. It is called until it is done. `wend explain` ends after it.
  virtual Progress prepare(Time /*now*/) { return Progress::done; }
  /// Does a bounded piece of work, which may add to the store. True if there is more to do at once.
  virtual Result<bool> advance(const Turn& /*turn*/) { return false; }
  /// Reports what has gone wrong since the last call. It is called before any row goes out that this may have touched.
  virtual Result<> check() { return {}; }
  /// Nothing more is read. Returns the rows that the source guesses and no triples prove, if there are any.
  virtual Result<evaluation::RowBatch> conclude() { return {}; }
  /// The query has ended, in whatever way. Enters what later queries can use in the environment's memory.
  virtual void memorize() {}

  /// It brings nothing more, unless the evaluation asks for more.
  [[nodiscard]] virtual bool idle() const { return true; }
  /// The share of the rows that it has made possible, as estimated from what it has read and what still waits.
  [[nodiscard]] virtual double share_read() const { return 1; }
  /// Adds its part to the query's statistics.
  virtual void report(protocol::Stats& /*stats*/) const {}
  /// How many of its requests wait to be sent.
  [[nodiscard]] virtual std::size_t waiting() const { return 0; }
  /// A context node has answered an update that this source has sent.
  virtual void decided(const heuristics::Decision& /*decision*/) {}
};

/// The sources of a query that has been parsed. The environment and the dataset must outlive them.
std::vector<std::unique_ptr<Source>> make_sources(Environment& environment, RdfDataset& dataset);

// Each is a file of this folder.
std::unique_ptr<Source> make_file_source(Environment& environment, RdfDataset& dataset);
std::unique_ptr<Source> make_endpoint_source(Environment& environment, RdfDataset& dataset);
std::unique_ptr<Source> make_document_source(Environment& environment, RdfDataset& dataset);

}  // namespace wend::query
