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
struct Census {
  Counts counts;
  std::map<std::string, Counts> properties;
  std::map<std::string, std::uint64_t> classes;
  std::set<std::string> subject_stems;
  std::map<std::pair<std::string, std::string>, std::uint64_t> links;  ///< Triples, by predicate and object's stem.
};

/// Takes the census of triples. A triple that comes twice counts once.
class CensusTaker {
 public:
  CensusTaker();
  ~CensusTaker();

  void add(rdf::TermView subject, rdf::TermView predicate, rdf::TermView object);
  [[nodiscard]] Census census() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// One part of the census of an endpoint.
struct CensusQuestion {
  std::string select;     ///< A SPARQL query without a prologue.
  std::string variables;  ///< Those that it projects.
  /// Adds one row of its answer, in the order of `variables`.
  void (*note)(Census& census, std::span<const rdf::TermView> row);
};

std::vector<CensusQuestion> census_questions();

}  // namespace wend::planner
