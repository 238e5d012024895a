#pragma once

#include <string_view>

#include "rdf/readers/document.hpp"

namespace wend::rdf::html {

/// Gives the triples of a page's attributes, as RDFa Core 1.1 and HTML+RDFa 1.1 say. RDFa Lite is a subset of that.
void read_rdfa(Document& document, std::string_view base);

}  // namespace wend::rdf::html
