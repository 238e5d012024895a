#pragma once

#include <memory>
#include <string_view>

#include "rdf/readers/html/elements.hpp"

namespace wend::rdf::html {

/// Gives the triples of a page's attributes, as RDFa Core 1.1 and HTML+RDFa 1.1 say. RDFa Lite is a subset of that.
/// `copies_properties` turns on `rdfa:copy`, for which the triples are held until the page ends.
std::unique_ptr<ElementHandler> rdfa_reader(Document& document, std::string_view base, bool copies_properties);

}  // namespace wend::rdf::html
