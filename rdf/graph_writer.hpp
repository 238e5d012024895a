#pragma once

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "rdf/term.hpp"

namespace wend::rdf {

enum class GraphSyntax { turtle, ntriples, jsonld };

/// Writes triples as they come. Each call appends to `out`, which the caller may send and clear in between.
class GraphWriter {
 public:
  virtual ~GraphWriter() = default;

  virtual void begin(std::string& out) = 0;
  /// Blank node labels are written as they are, so they must be valid in Turtle.
  virtual void triple(std::string& out, TermView subject, TermView predicate, TermView object) = 0;
  virtual void end(std::string& out) = 0;
};

/// `prefixes` pairs each prefix, without its colon, with its namespace. Only Turtle uses them.
std::unique_ptr<GraphWriter> make_graph_writer(GraphSyntax syntax,
                                               std::vector<std::pair<std::string, std::string>> prefixes = {});

}  // namespace wend::rdf
