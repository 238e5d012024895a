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
#include "rdf/reader.hpp"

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

/// Takes the census of dumps. A triple that comes twice counts once.
class CensusTaker {
 public:
  CensusTaker();
  ~CensusTaker();

  /// Takes the triples of one more document. It must not outlive the taker.
  rdf::TripleSink next_document();
  [[nodiscard]] Census census() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// One part of the census of an endpoint.
struct CensusQuestion {
  std::string select;  ///< A SPARQL query without a prologue.
  std::vector<std::string> variables;
  /// Adds one row of its answer, in the order of `variables`.
  void (*note)(Census& census, std::span<const rdf::TermView> row);
};

std::vector<CensusQuestion> census_questions();

}  // namespace wend::planner
