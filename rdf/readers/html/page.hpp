#pragma once

#include "rdf/readers/document.hpp"

namespace wend::rdf {

/// Reads the scripts, the RDFa and the microdata of a page, and notes its links to data.
void read_html(Document& document);

}  // namespace wend::rdf
