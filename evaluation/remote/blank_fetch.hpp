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
  BlankFetch(std::string endpoint, RemoteContext& context);

  /// With `describes` the source is that of a DESCRIBE, which also wants what is said of the blank nodes among its
  /// objects.
  void include(GroupSource& source, bool describes);
  [[nodiscard]] sparql::RemoteSelect select() const;
  void receive(const sparql::RemoteRows& rows);

 private:
  struct Branch {
    /// None for a level of a DESCRIBE, whose columns are subject, predicate and object.
    GroupSource* source = nullptr;
    SentBlock sent;
    std::vector<std::size_t> columns;
    bool deepest = false;
  };

  void add_branch(const std::string& pattern, Branch branch, const std::vector<std::string>& names);
  void add_levels(std::string pattern);
  void add(std::span<const rdf::TermView> row, bool from_virtuoso);
  void report(std::string message);

  std::string endpoint_;
  RemoteContext& context_;
  std::string tag_ = context_.prefix + "branch";  ///< The variable that numbers the branches.
  std::vector<std::string> variables_{tag_};
  std::string union_;
  std::vector<Branch> branches_;
  Loader loader_{context_.store};
};

}  // namespace wend::evaluation
