#pragma once

#include <string>
#include <string_view>

#include "rdf/term.hpp"

namespace wend::sparql::results {

inline constexpr std::string_view xml_declaration = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

/// A character that XML 1.0 cannot hold becomes U+FFFD.
void append_xml_text(std::string& out, std::string_view text);
/// Appends nothing for an empty value.
void append_xml_attribute(std::string& out, std::string_view name, std::string_view value);
/// The attributes for the language and the base direction of a term, if it has them.
void append_xml_language(std::string& out, rdf::TermView literal);
/// As a processing instruction, which unlike a comment may hold the "--" of an option's name. Nothing for no caveat.
void append_xml_caveat(std::string& out, std::string_view caveat);

}  // namespace wend::sparql::results
