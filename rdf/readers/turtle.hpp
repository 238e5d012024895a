#pragma once

#include "rdf/readers/document.hpp"
#include "rdf/readers/syntax.hpp"

namespace wend::rdf {

/// Reads Turtle, TriG, N-Triples or N-Quads.
void read_turtle(Syntax syntax, Document& document);

}  // namespace wend::rdf
