#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <random>
#include <vector>

#include "evaluation/operator.hpp"
#include "evaluation/operators/dedup.hpp"
#include "evaluation/operators/table.hpp"

namespace wend::evaluation {

/// Stands for a chain of operators, and spares it the rows that it cannot tell from an earlier one. Without it, a
/// pattern that reads only a key with few values is worked out anew for every row. The chain's rows come back through
/// `collect`.
class Memo : public Operator {
 public:
  /// Two values that a later operator demands to be the same, unless one is `no_term`: one of the row, and one of a
  /// result. The results are indexed by them, so the rows that share a key meet only those that may pass.
  struct Probe {
    std::function<TermId(Row)> of_row, of_result;
  };

  struct Shape {
    Slots key;     ///< All that the chain reads of a row.
    Slots result;  ///< All that it may write.
    std::vector<Probe> probes;
  };

  /// Until this is called, every row goes through the chain.
  void remember_by(Shape shape) { shape_ = std::move(shape); }
  void remember_nothing() { shape_.reset(); }
  virtual bool collect(Row row) = 0;

 protected:
  explicit Memo(Operator& chain) : chain_(chain) {}

  [[nodiscard]] Operator& chain() const { return chain_; }
  [[nodiscard]] const std::optional<Shape>& shape() const { return shape_; }
  RowView key_of(RowView row) { return values_of(row, shape_->key); }
  RowView result_of(RowView row) { return values_of(row, shape_->result); }
  /// What a row or a result is filed under: the number of its key, and its values for the probes.
  [[nodiscard]] std::vector<TermId> entry_of_row(Position key, Row row) const;
  [[nodiscard]] std::vector<TermId> entry_of_result(Position key, Row row) const;
  /// Passes a copy of the row that has the result's values.
  bool pass_result(RowView row, RowView result);

 private:
  RowView values_of(RowView row, const Slots& slots);

  Operator& chain_;
  std::optional<Shape> shape_;
  std::vector<TermId> values_, joined_;
};

/// In a sealed pass. It remembers only the keys for which the chain does much work for each result, and records their
/// results when they come a second time. So keys that never repeat, and chains that waste nothing, take no memory.
///
/// Within a semi-join, the results are candidates of which a later filter has to accept one. There it keeps them in a
/// random order, so that for a filter such as `?other > ?own` a row tries few on average, also if the data is sorted.
class SealedMemo final : public Memo {
 public:
  /// `run` is the one that it stands in, if any.
  SealedMemo(Operator& chain, const Run* run) : Memo(chain), run_(run) {}
  /// In a SetRegion, the Run with which the chain starts.
  void set_inner_run(Run* run) { inner_run_ = run; }

  bool push(Row row) override;
  bool collect(Row row) override;

 private:
  /// The first results for a key, in their order. There may be more if no further row was wanted.
  struct Results {
    std::vector<Position> found;
    bool is_whole = false;
  };

  [[nodiscard]] bool has_candidates() const { return run_ != nullptr && run_->is_semi_join(); }
  [[nodiscard]] bool is_searched() const { return has_candidates() || !shape()->probes.empty(); }
  /// False if the result has been recorded before.
  bool record(Row row);
  bool measure(Row row);
  bool replay_and_record(Row row, Position key);

  const Run* run_;
  Run* inner_run_ = nullptr;
  std::minstd_rand random_;
  RowSet wasteful_keys_;
  std::vector<Results> by_key_;
  RowList results_;
  Table result_entries_;  ///< Only with probes.
  RowSet recorded_;       ///< In a SetRegion: each result with the number of its key.
  // Of the present run of the chain.
  Position recorded_key_ = rdf::nowhere;
  std::uint64_t count_ = 0, to_skip_ = 0, later_work_ = 0;
  std::uint64_t last_to_record_ = 0;  ///< Set once a candidate has been accepted.
};

/// In an open pass. The first few rows with a key go through the chain for themselves, so rare keys take little memory.
/// The next goes through for all that follow, and each of its results is joined with those.
class OpenMemo final : public Memo {
 public:
  /// The chain must leave the slot `tag` alone.
  OpenMemo(Operator& chain, Slot tag) : Memo(chain), tag_(tag) {}

  bool push(Row row) override;
  bool collect(Row row) override;
  /// For a chain that only causes look-ups, and gives no row back.
  void expect_no_results() { has_results_ = false; }

 private:
  Slot tag_;
  bool has_results_ = true;
  RowSet keys_;
  std::vector<std::uint8_t> rows_sent_;  ///< Through the chain, for each key.
  RowList later_rows_, results_;
  Table row_entries_, result_entries_;
  std::vector<TermId> first_;
};

}  // namespace wend::evaluation
