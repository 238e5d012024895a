#pragma once

#include <cstddef>
#include <string_view>

namespace wend::web {

/// `is_plainly_not_rdf` wants so many bytes, unless the body has fewer.
inline constexpr std::size_t sniffed_bytes = 64;

/// Whether a body is a picture, a film, an archive or the like. The label alone never decides, since servers send RDF
/// under any. What is in doubt is left to the readers.
bool is_plainly_not_rdf(std::string_view content_type, std::string_view first_bytes);

}  // namespace wend::web
