#pragma once

#include <vector>

#include "rdf/term.hpp"

namespace wend::planner {

/// The spellings by which a store may hold a term, the written one first. RDF 1.1 makes them one term, but Virtuoso
/// tells `"x"` from `"x"^^xsd:string`, and Jena 4 and QLever tell `@en-GB` from `@en-gb`.
std::vector<rdf::Term> spellings_of(const rdf::Term& written);

}  // namespace wend::planner
