#pragma once

#include <string>
#include <vector>

#include "planner/federation/dataset.hpp"
#include "rdf/graph.hpp"
#include "rdf/reader.hpp"

namespace wend::planner {

/// Gathers the VoID of any number of documents, which may refer to each other's datasets.
class VoidReader {
 public:
  /// Takes the triples of one more document. It must not outlive the reader.
  rdf::TripleSink next_document();
  /// How many triples were VoID.
  [[nodiscard]] std::size_t statements() const { return statements_; }

  /// Uses each description as far as it goes, and adds a warning that names the dataset for each of its faults.
  [[nodiscard]] Descriptions descriptions(std::vector<std::string>& warnings) const;

 private:
  rdf::Dictionary terms_;
  rdf::Graph graph_;
  std::vector<rdf::TermId> with_strings_;  ///< Subjects that gave a string in place of an IRI.
  std::size_t statements_ = 0;
  unsigned documents_ = 0;
};

}  // namespace wend::planner
