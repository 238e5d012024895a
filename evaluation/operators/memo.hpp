#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "evaluation/operator.hpp"

namespace wend::evaluation {

/// Stands for a chain of operators, and spares it the rows that it cannot tell from an earlier one. Without it, a
/// pattern that reads only a key with few values is worked out anew for every row. The chain's rows come back through
/// `collect`.
class Memo : public Operator {
 public:
  struct Shape {
    Slots key;     ///< All that the chain reads of a row.
    Slots result;  ///< All that it may write.
  };

  /// Until this is called, every row goes through the chain.
  void remember_by(Shape shape) { shape_ = std::move(shape); }
  virtual bool collect(Row row) = 0;

 protected:
  explicit Memo(Operator& chain) : chain_(chain) {}

  [[nodiscard]] Operator& chain() const { return chain_; }
  [[nodiscard]] const std::optional<Shape>& shape() const { return shape_; }
  RowView key_of(RowView row) { return values_of(row, shape_->key); }
  RowView result_of(RowView row) { return values_of(row, shape_->result); }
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
class SealedMemo final : public Memo {
 public:
  explicit SealedMemo(Operator& chain) : Memo(chain) {}

  bool push(Row row) override;
  bool collect(Row row) override;

 private:
  /// The first results for a key, in their order. There may be more if no further row was wanted.
  struct Results {
    std::vector<Position> found;
    bool is_whole = false;
  };

  bool measure(Row row);
  bool replay_and_record(Row row, Results& results);

  RowSet wasteful_keys_;
  std::vector<Results> by_key_;
  RowList results_;
  // Of the present run of the chain.
  Results* recording_ = nullptr;
  std::uint64_t count_ = 0, to_skip_ = 0, later_work_ = 0;
};

/// In an open pass. The first row with a key goes through the chain, and each result is joined with all that have it.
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
  RowList later_rows_, results_;
  rdf::Chains<Position> later_rows_by_key_, results_by_key_;
  std::vector<TermId> first_;
};

}  // namespace wend::evaluation
