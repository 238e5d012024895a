#pragma once

#include <string>
#include <string_view>

namespace wend::rdf {

/// Whether the text starts with a scheme.
bool is_absolute(std::string_view iri);

/// Resolves a reference as RFC 3986 section 5.2 does. An absolute one is kept as it is written, as RDF demands.
std::string resolve(std::string_view base, std::string_view reference);

inline std::string_view without_fragment(std::string_view iri) { return iri.substr(0, iri.find('#')); }

/// The `file:` URL of an absolute path.
std::string file_url(std::string_view path);

}  // namespace wend::rdf
