#pragma once

#include <span>
#include <string_view>

#include "rdf/readers/document.hpp"

namespace wend::rdf {

/// Reads pieces of the document's text, each of which is JSON-LD, as one graph. `context_url` may name a context that
/// applies to all of them.
void read_jsonld(Document& document, std::span<const std::string_view> texts, std::string_view base,
                 std::string_view context_url = {});

}  // namespace wend::rdf
