#include "planner/late_optional.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "base/checkpoint.hpp"
#include "planner/walk.hpp"

namespace wend::planner {
namespace {

/// (A OPTIONAL B) JOIN C is (A JOIN C) OPTIONAL B if each variable that C shares with B is surely bound by A. The same
/// holds for MINUS.
bool may_go_before(const sparql::Pattern& later, const sparql::Pattern& optional) {
  if (optional.as<sparql::LeftJoin>() == nullptr && optional.as<sparql::Minus>() == nullptr) return false;
  checkpoint(great_effort);
  sparql::Variables right = sparql::mentioned(optional.operands.back());
  for (const sparql::Expression* condition : expressions_of(optional)) right.merge(mentioned(*condition));
  const sparql::Variables sure = certain(optional.operands.front());
  const auto is_safe = [&](sparql::Variable variable) { return !right.contains(variable) || sure.contains(variable); };
  return std::ranges::all_of(sparql::mentioned(later), is_safe) && is_deterministic(optional) &&
         is_deterministic(later);
}

/// Joins `later` to the innermost left side that it may go to. Returns how many operators it has passed.
std::size_t join_early(sparql::Pattern& pattern, sparql::Pattern later) {
  if (may_go_before(later, pattern)) return 1 + join_early(pattern.operands.front(), std::move(later));
  auto* join = pattern.as<sparql::Join>();
  if (join != nullptr && !pattern.operands.empty() && may_go_before(later, pattern.operands.back())) {
    return join_early(pattern.operands.back(), std::move(later));
  }
  if (join == nullptr) {
    sparql::Pattern first = std::exchange(pattern, {sparql::Join{.ordered = true}});
    pattern.operands.push_back(std::move(first));
  }
  pattern.operands.push_back(std::move(later));
  return 0;
}

}  // namespace

std::size_t defer_optionals(sparql::Query& query) {
  std::size_t moved = 0;
  for_each_pattern(query.pattern, [&](sparql::Pattern& pattern) {
    if (pattern.as<sparql::Join>() == nullptr) return;
    std::vector<sparql::Pattern> operands = std::exchange(pattern.operands, {});
    std::size_t most_passed = 0;
    for (sparql::Pattern& operand : operands)
      most_passed = std::max(most_passed, join_early(pattern, std::move(operand)));
    moved += most_passed;
  });
  return moved;
}

}  // namespace wend::planner
