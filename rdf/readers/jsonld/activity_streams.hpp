#pragma once

#include <string_view>

#include "rdf/readers/jsonld/json.hpp"

namespace wend::rdf::jsonld {

inline constexpr std::string_view activity_streams_context = "https://www.w3.org/ns/activitystreams";

/// Whether the media type says that the document is Activity Streams 2.0, which has its context even if it does not
/// name it (Core, section 2.1), and the document has a term that the context could define.
bool implies_activity_streams(std::string_view content_type, const Json& root);

}  // namespace wend::rdf::jsonld
