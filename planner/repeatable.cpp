#include "planner/repeatable.hpp"

#include "planner/walk.hpp"
#include "sparql/variables.hpp"

namespace wend::planner {

bool gives_same_rows_again(const sparql::Query& query) {
  bool same = is_deterministic(query.pattern) && !calls(query.pattern, sparql::Function::now);
  for_each_pattern(query.pattern, [&](const sparql::Pattern& pattern) {
    // Which rows a slice keeps, and what some aggregates give, depends on the order in which documents arrive.
    const auto* select = pattern.as<sparql::Select>();
    if (select != nullptr && (select->limit || select->offset > 0 || select->grouped)) same = false;
  });
  return same;
}

}  // namespace wend::planner
