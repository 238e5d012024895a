#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "base/checkpoint.hpp"
#include "base/fiber.hpp"
#include "evaluation/row.hpp"
#include "evaluation/store.hpp"
#include "sparql/evaluator.hpp"

namespace wend::evaluation {

class Remote;

/// What all operators of a query share.
struct OperatorEnvironment {
  static constexpr std::uint64_t steps_between_pauses = 16384;

  Store& store;
  sparql::Evaluator& evaluator;
  Fiber& fiber;
  Remote* remote = nullptr;
  std::uint64_t solutions = 0;  ///< Tells BNODE() one solution from the next.
  std::uint64_t steps = 0;      ///< The work done so far.
  std::uint64_t next_checkpoint = 0, next_pause = steps_between_pauses;

  /// Every loop that can be long calls this, so that the evaluation pauses about once a millisecond.
  void step(std::uint64_t count = 1) {
    steps += count;
    if (steps < next_checkpoint) return;
    next_checkpoint = steps + great_effort;
    checkpoint(great_effort);
    if (steps < next_pause) return;
    next_pause = steps + steps_between_pauses;
    fiber.pause();
  }
};

/// Takes rows from the operator before it, and gives rows to the next.
///
/// In an *open* pass triples still arrive, so an operator keeps the rows that may yet find a match. In a *sealed* pass
/// the store is whole, and a row has been dealt with when `push` returns.
class Operator {
 public:
  virtual ~Operator() = default;

  /// Leaves the row as it found it. False if no further row is wanted.
  virtual bool push(Row row) = 0;

  /// Open pass: whether something has arrived that the rows kept have not met, and their meeting.
  [[nodiscard]] virtual bool behind() const { return false; }
  virtual bool catch_up() { return true; }

  /// Sealed pass: all rows that stem from `origin` have come. An operator that held them back gives them now.
  virtual void flush(Row /*origin*/) {}

  [[nodiscard]] std::uint64_t rows_passed() const { return rows_passed_; }

  void attach(OperatorEnvironment& environment) { environment_ = &environment; }
  void feed(Operator& next) { next_ = &next; }

 protected:
  [[nodiscard]] OperatorEnvironment& environment() const { return *environment_; }

  /// With no next operator, the row ends here.
  bool pass(Row row) {
    environment_->step();
    ++rows_passed_;
    return next_ == nullptr || next_->push(row);
  }

  /// Passes the row with one slot overwritten.
  bool pass_with(Row row, Slot slot, TermId value) {
    const TermId before = std::exchange(row[slot], value);
    const bool more = pass(row);
    row[slot] = before;
    return more;
  }

  /// Passes the row joined with one binding, if the two agree.
  bool pass_joined(Row row, Place place, TermId value) {
    const TermId bound = place.in(row);
    if (value == no_term || value == bound) return pass(row);
    return bound != no_term || pass_with(row, place.slot, value);
  }

 private:
  OperatorEnvironment* environment_ = nullptr;
  Operator* next_ = nullptr;
  std::uint64_t rows_passed_ = 0;
};

/// Operators that are run from start to end in one go.
struct Pipeline {
  Operator* entry = nullptr;
  std::vector<Operator*> holding;  ///< Those with something to `flush`, in order.

  void run(Row origin) const {
    entry->push(origin);
    for (Operator* holder : holding) holder->flush(origin);
  }
};

}  // namespace wend::evaluation
