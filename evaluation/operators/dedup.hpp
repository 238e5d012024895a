#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "evaluation/operator.hpp"

namespace wend::evaluation {

/// Sealed pass: the start of a chain of operators. What the chain does for one row is a *run*, and a Dedup in the chain
/// compares only the rows of one run.
class Run final : public Operator {
 public:
  /// With an `outer` one, its runs count as part of that one's, unless it is set apart.
  explicit Run(const Run* outer) : outer_(outer) {}

  bool push(Row row) override {
    number_ = outer_ != nullptr && !is_apart_ ? outer_->number_ : environment().steps;  // Each run adds a step.
    is_satisfied_ = false;
    return pass(row) || is_satisfied_;
  }

  [[nodiscard]] std::uint64_t number() const { return number_; }
  void set_apart(bool is_apart) { is_apart_ = is_apart; }

  /// Nothing that the chain binds is needed later, so it is a semi-join: any one result of a run is as good as all.
  void make_semi_join() { is_semi_join_ = true; }
  [[nodiscard]] bool is_semi_join() const { return is_semi_join_; }
  /// The chain is about to want no further row, which holds for this run alone.
  void satisfy() { is_satisfied_ = true; }

 private:
  const Run* outer_;
  std::uint64_t number_ = 0;
  bool is_apart_ = false, is_semi_join_ = false, is_satisfied_ = false;
};

/// Where only the set of solutions matters, drops the rows that can lead to no new one. It may let a duplicate through,
/// so that it takes no more memory than the data does. Until it is configured, it passes every row.
class Dedup final : public Operator {
 public:
  struct Key {
    Slots slots;  ///< Those that are needed later, but for `unequal`.
    /// If given, a slot that is needed only for so many `inequalities`. Each of those rules out one resource at most,
    /// so among rows that agree otherwise, one resource more than that can stand for all.
    Slot unequal = 0;
    std::uint32_t inequalities = 0;
  };

  /// An open pass has no runs.
  explicit Dedup(Run* run) : run_(run) {}

  bool push(Row row) override;

  void compare_by(Key key) { key_ = std::move(key); }
  void drop_all() { drops_all_ = true; }
  /// For the last operator of a semi-join.
  void end_each_run() { ends_run_ = true; }

 private:
  struct Seen {
    RowSet rows;
    RowSet groups;                         ///< The keys without `unequal`.
    std::vector<std::uint32_t> resources;  ///< How many each group has had there.
  };

  bool is_new(RowView row);

  Run* run_;
  std::optional<Key> key_;
  bool drops_all_ = false, ends_run_ = false;
  std::uint64_t last_run_ = 0;
  Seen seen_;
  std::vector<TermId> values_;
};

}  // namespace wend::evaluation
