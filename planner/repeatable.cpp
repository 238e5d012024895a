#include "planner/repeatable.hpp"

#include <algorithm>
#include "planner/walk.hpp"
#include "sparql/variables.hpp"

namespace wend::planner {

namespace {

bool reads_the_clock(const sparql::Expression& expression) {
  return expression.function == sparql::Function::now || std::ranges::any_of(expression.arguments, reads_the_clock);
}

}  // namespace

bool gives_same_rows_again(const sparql::Query& query) {
  bool same = true;
  for_each_pattern(query.pattern, [&](const sparql::Pattern& pattern) {
    // Which rows a slice keeps, and what some aggregates give, depends on the order in which documents arrive.
    const auto* select = pattern.as<sparql::Select>();
    if (select != nullptr && (select->limit || select->offset > 0 || select->grouped)) same = false;
    for_each_expression(pattern, [&](const sparql::Expression& expression) {
      same = same && sparql::is_deterministic(expression) && !reads_the_clock(expression);
    });
  });
  return same;
}

}  // namespace wend::planner
