#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace wend::sparql {

/// The text of a query, cut at its outermost clauses. One of them can be changed while the others stay as written.
struct QueryParts {
  std::string prologue;  ///< BASE, PREFIX and VERSION.
  std::string head;      ///< Such as `SELECT DISTINCT ?a`, or CONSTRUCT with its template.
  std::string dataset;   ///< FROM and FROM NAMED.
  std::string body;      ///< WHERE, GROUP BY and HAVING.
  std::string order;     ///< The keys of ORDER BY.
  std::uint64_t offset = 0;
  std::optional<std::uint64_t> limit;
  std::string values;  ///< The closing VALUES.

  /// `text` must be a well-formed query.
  static QueryParts of(std::string_view text);
  [[nodiscard]] std::string text() const;
};

/// Whether a well-formed query has a relative IRI that no BASE of its own resolves.
bool depends_on_base(std::string_view text);

}  // namespace wend::sparql
