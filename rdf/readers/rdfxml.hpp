#pragma once

#include "rdf/readers/document.hpp"

namespace wend::rdf {

void read_rdfxml(Document& document);

}  // namespace wend::rdf
