#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <set>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "planner/federation/dataset.hpp"
#include "rdf/term.hpp"

namespace wend::planner {

/// The figures from which a VoID description is written. The *stem* of an IRI is its scheme, its host and at most three
/// folders of its path, up to the first that starts with a digit.
struct VoidStatistics {
  Counts counts;
  std::map<std::string, Counts> properties;
  std::map<std::string, std::uint64_t> classes;
  std::set<std::string> subject_stems;
  std::map<std::pair<std::string, std::string>, std::uint64_t> links;  ///< Triples, by predicate and object's stem.
};

/// Gathers the statistics of triples. A triple that comes twice counts once.
class VoidStatisticsBuilder {
 public:
  VoidStatisticsBuilder();
  ~VoidStatisticsBuilder();

  void add(rdf::TermView subject, rdf::TermView predicate, rdf::TermView object);
  [[nodiscard]] VoidStatistics statistics() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// One part of the statistics of an endpoint.
struct StatisticsQuery {
  std::string select;     ///< A SPARQL query without a prologue.
  std::string variables;  ///< Those that it projects.
  /// Adds one row of its answer, in the order of `variables`.
  void (*note)(VoidStatistics& statistics, std::span<const rdf::TermView> row);
};

std::vector<StatisticsQuery> statistics_queries();

}  // namespace wend::planner
