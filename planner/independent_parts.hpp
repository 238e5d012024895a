#pragma once

#include <cstddef>
#include <vector>

#include "sparql/algebra.hpp"

namespace wend::planner {

/// One pattern or condition of an ordered join. It takes the rows of the earlier steps with which it shares variables.
struct Step {
  const sparql::Pattern* pattern = nullptr;
  const sparql::Expression* condition = nullptr;
  /// Their numbers. With none, the step starts a part that is independent of all before it.
  std::vector<std::size_t> inputs;
  /// The condition equates a value of the first of two inputs with a value of the second.
  bool equates_inputs = false;
};

/// The steps of a planned Filter in their order, if an equality among them joins two independent parts; else none.
/// The last step has neither a pattern nor a condition, and takes all parts that are left.
///
/// `key_equality_joins` regroups the patterns instead, which over links would change the documents that are read.
std::vector<Step> steps_of_equality_join(const sparql::Pattern& filter);

}  // namespace wend::planner
