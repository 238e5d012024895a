#pragma once

#include <optional>

#include "planner/federation/portable_expressions.hpp"

namespace wend::planner {

/// Rewrites patterns into forms that have at any store the solutions that they have in wend, over the same triples.
/// It is for a query that several sources share, whose parts must fit together.
class PortablePatterns {
 public:
  /// The forms may have hidden variables, which are added to the query.
  explicit PortablePatterns(sparql::Query& query) : query_(query), unbound_(query.add_hidden_variable()) {}

  /// None if it has no such form, or if that would ask for a cross product. The form has no Sourced.
  [[nodiscard]] std::optional<sparql::Pattern> of(const sparql::Pattern& pattern) const;
  /// The form of triple patterns, with the conditions that `can_send` accepts and the BINDs of vendors' functions.
  [[nodiscard]] sparql::Pattern of_block(const sparql::Pattern& block) const;
  /// Whether a condition on the solutions of the pattern has a form, and has no EXISTS.
  [[nodiscard]] bool can_send(const sparql::Expression& condition, const sparql::Pattern& pattern) const;

 private:
  using Form = std::optional<sparql::Pattern>;

  /// For the expressions of an operator, or those on the solutions of a pattern.
  [[nodiscard]] PortableExpressions::Scope scope_over(const sparql::Pattern& pattern) const;
  [[nodiscard]] Form of_filter(const sparql::Pattern& written, sparql::Pattern operand) const;
  [[nodiscard]] bool translate_select(const sparql::Pattern& written, sparql::Select& select) const;
  void guard_sums(sparql::Select& select, const PortableExpressions& expressions, sparql::Variable unbound) const;

  sparql::Query& query_;
  sparql::Variable unbound_;  ///< Nothing binds it.
};

}  // namespace wend::planner
