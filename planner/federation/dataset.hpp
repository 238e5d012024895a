#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace wend::planner {

using DatasetId = std::uint32_t;

/// A count of 0 is unknown.
struct Counts {
  std::uint64_t triples = 0;
  std::uint64_t subjects = 0;
  std::uint64_t objects = 0;
  bool operator==(const Counts&) const = default;
};

/// Triples whose objects belong to another dataset.
struct Linkset {
  std::string predicate;  ///< Empty if it may be any.
  DatasetId target = 0;
  std::uint64_t triples = 0;
  bool operator==(const Linkset&) const = default;
};

/// What VoID says of one dataset. An empty list is unknown; one that has anything is whole.
struct Dataset {
  std::string name;      ///< Its IRI, or its endpoint if it has none.
  std::string endpoint;  ///< Empty if the dataset has only dumps, or can only be linked to.
  /// The URL of its service, if `endpoint` is that with parameters which name the dataset's graphs.
  std::string service;
  std::vector<std::string> dumps;  ///< Only if it has no endpoint.
  std::vector<std::string> uri_spaces;
  std::vector<std::string> uri_patterns;  ///< Regular expressions.
  std::vector<std::string> vocabularies;
  std::vector<Linkset> linksets;
  std::map<std::string, Counts> properties;
  std::map<std::string, std::uint64_t> classes;  ///< With the number of instances.
  Counts counts;

  /// Has its endpoint answer over these named graphs, which its default graph does not hold.
  void ask_for_graphs(const std::vector<std::string>& names);
  bool operator==(const Dataset&) const = default;
};

/// Datasets as plain data. A DatasetId is a place in this list.
struct Descriptions {
  std::vector<Dataset> datasets;

  void append(Descriptions more);
  /// Adds a dataset of which nothing is known, unless the endpoint is described already.
  void add_endpoint(const std::string& endpoint);
  /// Each service as a dataset of which nothing is known: for a query that names graphs of its own.
  [[nodiscard]] Descriptions bare_services() const;
  bool operator==(const Descriptions&) const = default;
};

}  // namespace wend::planner
