#pragma once

#include <chrono>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "rdf/term.hpp"
#include "sparql/aggregates.hpp"
#include "sparql/algebra.hpp"

namespace wend::sparql {

/// One solution, as an expression sees it.
class Solution {
 public:
  virtual ~Solution() = default;
  /// An unbound term if the variable has no value. The text must last until the expression has been evaluated.
  [[nodiscard]] virtual rdf::TermView value_of(Variable variable) const = 0;
  /// Whether the pattern of an EXISTS, given by its address in the expression, has a match under this solution.
  virtual bool exists(const Pattern& pattern) = 0;
  /// BNODE(string) gives one node for each string and each value of this.
  [[nodiscard]] virtual std::uint64_t identity() const = 0;
};

/// Evaluates the expressions of one query, on one thread. Keeps the compiled regular expressions, and
/// indexes of long lists by their addresses, so the expressions must outlive it.
class Evaluator {
 public:
  /// `follows_1_2` is what the function of that name gives for the query.
  Evaluator(std::string base, std::chrono::system_clock::time_point now, std::uint64_t random_seed,
            bool follows_1_2 = false);
  ~Evaluator();

  /// An unbound term on a type error. New blank nodes have labels that start with "e".
  rdf::Term value(const Expression& expression, Solution& solution);
  rdf::Term value(const Accumulator& aggregate);
  /// The effective boolean value; false on a type error.
  bool holds(const Expression& expression, Solution& solution);
  /// The work done since the last call, in units of about one step of a join.
  std::uint64_t take_effort();
  /// Notes a number or a date past its limit, for those who sort or add terms without calling a function.
  void check_limits(rdf::TermView term);
  /// The limits that have caused a type error since the last call, in words. Each is given once in a query.
  std::vector<std::string> take_exceeded_limits();

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace wend::sparql
