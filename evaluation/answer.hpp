#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "evaluation/operator.hpp"
#include "sparql/result_writer.hpp"

namespace wend::evaluation {

/// Rows of the answer, each as wide as its head.
struct RowBatch {
  std::vector<TermId> terms;
  std::uint64_t count = 0;
};

/// Turns the query's solutions into its answer: DISTINCT, OFFSET, LIMIT, and the template of a graph. It outlasts both
/// passes, so the sealed one adds just what the open one has not given.
class Answer {
 public:
  /// `two_passes`: solutions will be given again, by `settle`.
  Answer(const sparql::Query& query, Store& store, bool two_passes);

  // Each takes the values of the projected variables.

  /// False if DISTINCT removes the solution.
  bool add(RowView values);
  /// For each solution of the sealed pass.
  void settle(RowView values);

  /// Ends a DESCRIBE with what is said of the blank nodes in it.
  void describe_blank_nodes();

  /// Whether no further solution can change it.
  [[nodiscard]] bool full() const { return limit_ && taken_ >= *limit_; }
  [[nodiscard]] sparql::Head head() const;
  RowBatch take() { return std::exchange(rows_, {}); }

 private:
  /// A place of the template: a constant, a projected variable, or a term made for each solution. The last two are
  /// numbered from 1.
  struct Part {
    TermId constant = no_term;
    std::size_t column = 0, made = 0;
  };

  void read_template();
  void accept(RowView values);
  TermId triple_term_of(TermId subject, TermId predicate, TermId object);
  void add_triple(RowView triple);

  const sparql::Query& query_;
  Store& store_;
  bool distinct_, two_passes_;
  std::uint64_t to_skip_, taken_ = 0;
  std::optional<std::uint64_t> limit_;

  RowSet seen_;
  std::vector<std::uint64_t> unsettled_;  ///< How often each of `seen_` was added, and not settled yet.
  std::vector<Part> template_;
  /// The terms made for each solution: the parts of a triple term, or nothing for a blank node.
  std::vector<std::optional<std::array<Part, 3>>> made_terms_;
  RowSet triples_;
  RowBatch rows_;
};

}  // namespace wend::evaluation
