#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace wend::rdf {

/// Whether the text starts with a scheme.
bool is_absolute(std::string_view iri);

/// Whether N-Triples forbids the character between `<` and `>`.
constexpr bool is_banned_in_iri(char c) {
  return static_cast<unsigned char>(c) <= ' ' || c == '<' || c == '>' || c == '"' || c == '{' || c == '}' || c == '|' ||
         c == '^' || c == '`' || c == '\\';
}

/// The number of characters before the first that is banned, or that of all.
std::size_t length_before_banned(std::string_view text);

/// Whether the IRI is absolute and has no banned character.
bool is_well_formed(std::string_view iri);

/// Resolves a reference as RFC 3986 section 5.2 does. An absolute one is kept as it is written, as RDF demands.
std::string resolve(std::string_view base, std::string_view reference);
void append_resolved(std::string& out, std::string_view base, std::string_view reference);

inline std::string_view without_fragment(std::string_view iri) { return iri.substr(0, iri.find('#')); }

/// The scheme and authority as they are written, as in `https://example.org`. Empty for an IRI without an authority.
std::string_view origin_of(std::string_view iri);

/// Percent-encodes the characters that are banned in IRIs, and those of `also`.
std::string percent_encode(std::string text, std::string_view also = {});

/// The `file:` URL of an absolute path.
std::string file_url(std::string_view path);

}  // namespace wend::rdf
