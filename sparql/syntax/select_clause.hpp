#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "sparql/algebra.hpp"

namespace wend::sparql::syntax {

/// What a query asks for, as it is written. It can be checked only when the rest of the query has been read.
struct SelectClause {
  struct Item {
    Variable variable{};
    std::optional<Expression> expression;
    std::size_t offset = 0;
  };
  std::vector<Item> items;
  std::optional<std::size_t> star;  ///< The offset of the `*`.
};

/// Fills in the projection and the assignments, as section 18.2.4 of the standard says. Throws a Fault where the clause
/// breaks the rules of scope or of grouping.
void translate_projection(const SelectClause& clause, const Pattern& where, Select& select, Query& query);

}  // namespace wend::sparql::syntax
