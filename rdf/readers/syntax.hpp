#pragma once

#include <string_view>

namespace wend::rdf {

/// In the order in which wend prefers them.
enum class Syntax { unknown, turtle, trig, ntriples, nquads, rdfxml, jsonld, html };

/// The syntax that the media type names. Types such as text/plain and application/json name none.
Syntax syntax_of_media_type(std::string_view content_type);

/// The syntax that the extension of a file's name or a URL stands for, behind any extension for compression.
Syntax syntax_of_name(std::string_view name);

/// The syntax that the start of a text shows. It takes Turtle and N-Triples for TriG, of which they are subsets.
Syntax syntax_of_content(std::string_view text);

/// Whether the text is XML of another kind, such as XMP or SVG, with an `rdf:RDF` element inside.
bool wraps_rdfxml(std::string_view text);

/// The name of the syntax, if the media type or the text shows one for RDF that wend has no reader for. Else empty.
std::string_view unsupported_syntax(std::string_view content_type, std::string_view text);

/// Whether a version, as a document announces it, is past RDF 1.1.
constexpr bool is_1_2_or_later(std::string_view version) {
  return !version.empty() && version != "1.0" && version != "1.1";
}

/// Whether the `version` parameter of a Content-Type is such a version.
bool announces_1_2(std::string_view content_type);

/// The value of a Content-Type's charset parameter, or of the `encoding` or `charset` in the head of XML or HTML.
std::string_view parameter_value(std::string_view text, std::string_view name);

}  // namespace wend::rdf
