#pragma once

#include <string>
#include <vector>

#include "evaluation/remote/group_source.hpp"

namespace wend::evaluation {

/// How many levels of blank nodes below a resource a DESCRIBE gets from an endpoint.
inline constexpr std::size_t max_described_depth = 8;

/// The one request in which a query gets all that it needs of an endpoint's blank nodes: a UNION with branches for each
/// of its sources. Within one answer the labels hold, so joins through blank nodes work, and none is counted twice.
class BlankFetch {
 public:
  BlankFetch(std::string endpoint, const sparql::Query& query, Store& store);

  /// With `describes` the source is that of a DESCRIBE, which also wants what is said of the blank nodes among its
  /// objects.
  void include(GroupSource& source, bool keys_are_final, bool describes);
  [[nodiscard]] const sparql::RemoteSelect& select() const { return select_; }
  /// Returns why the answer is short, if it is.
  std::string receive(const sparql::RemoteRows& rows);

 private:
  struct Branch {
    GroupSource* source =
        nullptr;  ///< None for a level of a DESCRIBE, whose columns are subject, predicate and object.
    std::vector<std::size_t> columns;
    bool deepest = false;
  };

  void add_branch(const std::string& pattern, Branch branch, const std::vector<std::string>& names);
  void add_levels(std::string pattern);

  const sparql::Query& query_;
  std::string tag_;  ///< The variable that numbers the branches. No variable of the query starts with its name.
  sparql::RemoteSelect select_;
  std::vector<Branch> branches_;
  Loader loader_;
};

}  // namespace wend::evaluation
