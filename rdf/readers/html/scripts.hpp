#pragma once

#include <cstddef>
#include <string_view>

#include "rdf/readers/document.hpp"
#include "rdf/readers/syntax.hpp"

namespace wend::rdf::html {

/// Takes off the comment and CDATA marks that hide a script's data from old browsers and from XML parsers.
std::string_view unwrapped(std::string_view script, Syntax syntax);

/// Reads a piece of the page that is a document of its own in RDF/XML, Turtle or a kin of it. `number` keeps its blank
/// nodes apart from those of the page's other pieces.
void read_piece(Document& page, std::string_view piece, Syntax syntax, std::string_view base, std::size_t number);

}  // namespace wend::rdf::html
