#pragma once

#include <chrono>
#include <map>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "sparql/algebra.hpp"

namespace wend::planner {

/// What all members in some part of a collection have in common: their value at `path` compares so with `value`.
struct MemberBound {
  std::vector<std::string> path;  ///< Predicates, from the member on.
  /// One of the six comparisons, `strstarts`, `strends` or `contains`, with the member's value as its first argument.
  sparql::Function comparison = sparql::Function::equal;
  rdf::Term value;
};

/// What a query demands of the members of a collection, so that parts of it that cannot match need not be read.
///
/// It excludes nothing unless the query speaks of one member at a time: all its patterns lead to the collection, or
/// forward from one variable. A second member, in a self-join or under NOT EXISTS, could lie in any part.
class MemberFilter {
 public:
  /// `membership` leads from a collection to a member. `now` is the query's NOW().
  MemberFilter(const sparql::Query& query, std::string_view membership, std::chrono::system_clock::time_point now);

  /// Whether no member that keeps to all the bounds can be part of a solution.
  [[nodiscard]] bool excludes(std::span<const MemberBound> bounds) const;
  /// Predicates that a member must have to be part of a solution.
  [[nodiscard]] const std::set<std::string>& predicates() const { return predicates_; }

 private:
  void find_paths(const std::vector<const sparql::Pattern*>& parts, sparql::Variable member);
  [[nodiscard]] bool refutes(const sparql::Expression& condition, std::span<const MemberBound> bounds) const;
  [[nodiscard]] bool refutes(sparql::Function comparison, const sparql::Expression& left,
                             const sparql::Expression& right, std::span<const MemberBound> bounds) const;

  std::map<sparql::Variable, std::vector<std::string>> paths_;
  std::vector<MemberBound> constants_;          ///< From patterns such as `?member :city "Ghent"`.
  std::vector<sparql::Expression> conditions_;  ///< With each part that has no variable replaced by its value.
  std::set<std::string> predicates_;
};

}  // namespace wend::planner
