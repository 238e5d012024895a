#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <span>

#include "sparql/algebra.hpp"

/// Finds the parts of an ordered join that read little of the rows before them, so that a Memo can stand for each.
namespace wend::evaluation {

/// One pattern or one condition of a join with filters.
struct JoinStep {
  const sparql::Pattern* pattern = nullptr;
  const sparql::Expression* condition = nullptr;
  const sparql::Pattern* ended_filter = nullptr;  ///< An inner Filter of which this is the last step.
  bool is_first = false;
};

using JoinSteps = std::span<JoinStep>;
using VariableTest = std::function<bool(sparql::Variable)>;

/// A pattern, and the steps that go on from what it binds. They may drop most of its matches, and would do so again for
/// each row that has the same *key*: the variables that were bound before, and that the steps read.
struct Segment {
  std::size_t size = 1;
  std::size_t narrow_size = 0;  ///< If not 0, so many steps at its start have a smaller key.
  bool is_deterministic = true;
};

/// For each variable that was bound as the object of a triple pattern, the variable that was the subject.
using Subjects = std::map<sparql::Variable, sparql::Variable>;

/// The segment that starts with the first step.
Segment segment_of(JoinSteps steps, const VariableTest& is_bound, const Subjects& subjects);

/// An inequality with a variable from before the segment makes its key larger, and drops few rows. This moves those
/// behind the steps that go forward from the first, as in `?q :in ?c FILTER(?q != ?p) ?q :age ?a FILTER(?a > 99)`.
/// Returns the number of steps up to the last that it has moved, or 0. With `only_triples`, those have no other
/// pattern and no EXISTS.
std::size_t postpone_inequalities(JoinSteps steps, const VariableTest& is_bound, const VariableTest& is_sure,
                                  bool only_triples);

/// The most steps that either looks at.
inline constexpr std::size_t longest_segment = 12;

/// Whether the condition is `?a != ?b`, in any spelling.
bool is_inequality_of_variables(const sparql::Expression& condition);

}  // namespace wend::evaluation
