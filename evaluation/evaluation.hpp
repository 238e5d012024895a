#pragma once

#include <chrono>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "evaluation/answer.hpp"
#include "evaluation/listener.hpp"
#include "evaluation/outline.hpp"
#include "evaluation/step_count.hpp"
#include "evaluation/store.hpp"

namespace wend::evaluation {

class Remote;

/// Answers one query over a store that may still grow.
///
/// The *open* pass joins triples as they arrive, asks for look-ups, and gives each row that no later triple can take
/// back. If other rows are possible, a *sealed* pass of the same plan adds them when the store is whole. Over data that
/// is all at hand, only the sealed pass runs.
class Evaluation {
 public:
  struct Options {
    bool open = false;             ///< Triples may be added to the store until `seal`.
    Listener* listener = nullptr;  ///< Hears of the IRIs on which patterns hang; none if links are followed otherwise.
    bool observed = false;         ///< It hears of solutions too.
    std::chrono::system_clock::time_point now;
    std::uint64_t random_seed = 0;
    Remote* remote = nullptr;  ///< For a query that asks endpoints, whose evaluation must be `open`.
  };

  /// `query` is as `planner::plan` left it. It and the store must outlive the evaluation.
  Evaluation(const sparql::Query& query, Store& store, const Options& options);
  ~Evaluation();

  /// Works for about a millisecond. True if there is more to do with the triples at hand.
  bool advance();
  /// No triple will be added. The rows that were held back follow with `advance`.
  void seal();
  /// No further row will come.
  [[nodiscard]] bool finished() const;

  [[nodiscard]] Answer& answer();
  [[nodiscard]] const Outline& outline() const;
  /// Those of the sealed pass once it has begun. Before, those of the open pass, which include tentative rows.
  [[nodiscard]] std::vector<StepCount> step_counts() const;
  /// Whether the open pass gives every row of the answer.
  [[nodiscard]] bool streams() const;
  /// In steps of a join.
  [[nodiscard]] std::uint64_t work_done() const;
  /// As `sparql::Evaluator` gives them.
  std::vector<std::string> take_exceeded_limits();

  /// Takes a row that arrived at some node on to one of that node's `detours`, as if `resource` had been found there.
  /// What comes of it is told to the listener as `predicted`, with the number `guess`, and is not part of the answer.
  void detour(RowView row, NodeId to, TermId resource, std::uint32_t guess);

  /// Some look-ups follow from what only the whole of the data can tell: that an aggregate has no input, or which IRI
  /// is made of its value. This takes the present store for the whole, and has them worked out by the next `advance`.
  /// Call it only when nothing is in flight, so that what is read does not depend on timing. False if there is none
  /// left.
  bool resume_deferred();

  /// Has the solutions over the present store counted. The count is there when `advance` has no more to do.
  void request_tally();
  [[nodiscard]] std::uint64_t tally() const;

 private:
  class Passes;
  std::unique_ptr<Passes> passes_;
};

}  // namespace wend::evaluation
