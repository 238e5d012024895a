#pragma once

#include <memory>
#include <string_view>

#include "rdf/readers/html/elements.hpp"

namespace wend::rdf::html {

/// Gives the triples of a page's items, as the W3C Note "Microdata to RDF" (second edition) says, with its default
/// registry.
std::unique_ptr<ElementHandler> microdata_reader(Document& document, std::string_view base);

}  // namespace wend::rdf::html
