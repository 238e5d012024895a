#pragma once

#include "rdf/readers/jsonld/context_processor.hpp"

namespace wend::rdf::jsonld {

/// Gives the triples of a JSON-LD document. This is the Expansion Algorithm and Deserialize JSON-LD to RDF in one pass:
/// all graphs are merged, so neither the expanded form nor a node map is needed.
void expand_to_triples(Document& document, ContextProcessor& processor, const ContextPtr& context, const Json& root);

}  // namespace wend::rdf::jsonld
