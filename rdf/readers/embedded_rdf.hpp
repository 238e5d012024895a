#pragma once

#include "rdf/readers/xml_parser.hpp"

namespace wend::rdf {

/// Parses XML of any kind, and gives the handler only its `rdf:RDF` elements, each as if it were the root. They keep
/// the `xml:base` and `xml:lang` of the elements around them.
void parse_embedded_rdf(Document& document, XmlHandler& handler);

}  // namespace wend::rdf
