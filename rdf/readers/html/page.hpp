#pragma once

#include "rdf/readers/document.hpp"

namespace wend::rdf {

/// Reads the JSON-LD scripts and the RDFa of a page, and notes its links to data.
void read_html(Document& document);

}  // namespace wend::rdf
