#pragma once

#include <cstdint>
#include <string>
#include <vector>

/// A plan in words, for `wend explain` and the query page. Terms are spelled as in the query.
namespace wend::planner {

/// One triple pattern or path, in the order of evaluation.
struct ExplainedStep {
  std::string pattern;
  std::string subject, predicate, object;
  std::string looks_up;  ///< The query node that it hangs on; empty if none.
  std::string within;    ///< Such as "OPTIONAL" or "UNION > NOT EXISTS"; empty at the top.
  bool prunable = false;
  std::string not_pruned_because;  ///< Empty if it is prunable, or hangs on a constant.
  std::string discovers;  ///< What pods are searched for, if it meets one: classes, or "any class". Else empty.
  bool operator==(const ExplainedStep&) const = default;
};

/// The classes to which the vocabulary restricts a query node.
struct Annotation {
  std::string node;
  std::vector<std::string> classes;
  bool operator==(const Annotation&) const = default;
};

/// The datasets that one rule removed.
struct Removal {
  std::string rule;
  std::vector<std::string> datasets;
  bool operator==(const Removal&) const = default;
};

/// One triple pattern or path, in written order.
struct ExplainedPattern {
  std::string pattern;
  std::vector<std::string> datasets;
  std::vector<Removal> removed;
  bool operator==(const ExplainedPattern&) const = default;
};

struct Explanation {
  std::string reach;
  std::vector<std::string> starts;  ///< The IRIs looked up first.
  std::vector<ExplainedStep> steps;
  std::vector<Annotation> annotations;
  std::vector<ExplainedPattern> patterns;
  std::string query;  ///< Reorganized, with its SERVICE blocks.
  bool operator==(const Explanation&) const = default;
};

}  // namespace wend::planner
