#pragma once

#include <boost/container/flat_map.hpp>

#include "evaluation/operator.hpp"

namespace wend::evaluation {

/// An expression whose variables have been given their slots.
class Formula final : private sparql::Solution {
 public:
  Formula(OperatorEnvironment& environment, const sparql::Expression& expression)
      : environment_(&environment), expression_(&expression) {}

  void read(sparql::Variable variable, Slot slot) { slots_.emplace(variable, slot); }
  /// `entry` must want no further row as soon as the pattern has a match.
  void decide(const sparql::Pattern& exists, Operator& entry) { deciders_.emplace(&exists, &entry); }
  /// The outcome of each EXISTS that has no decider.
  void assume(bool exists) { assumed_ = exists; }

  bool holds(Row row) {
    row_ = row;
    const bool truth = environment_->evaluator.holds(*expression_, *this);
    environment_->step(environment_->evaluator.take_effort());
    return truth;
  }

  /// `no_term` on a type error.
  TermId value(Row row) {
    row_ = row;
    if (expression_->function == sparql::Function::variable) return row[slots_.at(expression_->variable)];
    const TermId id = environment_->store.dictionary.intern(environment_->evaluator.value(*expression_, *this).view());
    environment_->step(environment_->evaluator.take_effort());
    return id;
  }

 private:
  [[nodiscard]] rdf::TermView value_of(sparql::Variable variable) const override {
    return environment_->store.dictionary[row_[slots_.at(variable)]];
  }
  bool exists(const sparql::Pattern& pattern) override {
    const auto decider = deciders_.find(&pattern);
    return decider == deciders_.end() ? assumed_ : !decider->second->push(row_);
  }
  [[nodiscard]] std::uint64_t identity() const override { return environment_->solutions; }

  OperatorEnvironment* environment_;
  const sparql::Expression* expression_;
  boost::container::flat_map<sparql::Variable, Slot> slots_;
  boost::container::flat_map<const sparql::Pattern*, Operator*> deciders_;
  bool assumed_ = false;
  Row row_;
};

}  // namespace wend::evaluation
