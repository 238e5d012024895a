#include "planner/monotone.hpp"

#include <algorithm>

#include "sparql/variables.hpp"

namespace wend::planner {

bool is_monotone(const sparql::Pattern& pattern) {
  if (pattern.as<sparql::LeftJoin>() != nullptr || pattern.as<sparql::Minus>() != nullptr) return false;
  if (const auto* select = pattern.as<sparql::Select>()) {
    if (select->grouped || (!select->order.empty() && (select->limit || select->offset > 0))) return false;
  }
  const auto may_negate = [&](const sparql::Expression* expression) {
    const bool is_plain_exists =
        pattern.as<sparql::Filter>() != nullptr && expression->function == sparql::Function::exists;
    return is_plain_exists ? !is_monotone(expression->pattern.front()) : sparql::has_exists(*expression);
  };
  return std::ranges::none_of(expressions_of(pattern), may_negate) &&
         std::ranges::all_of(pattern.operands, is_monotone);
}

}  // namespace wend::planner
