#pragma once

#include <cstddef>
#include <string>
#include <string_view>

/// Code points in UTF-8 text.
namespace wend {

inline constexpr char32_t not_a_character = 0xFFFFFFFF;

/// Reads the code point at `at`, which must be inside the text, and moves past it. A byte that is not UTF-8 is read as
/// `not_a_character`.
char32_t next_character(std::string_view text, std::size_t& at);
void append_character(std::string& out, char32_t character);
bool is_scalar_value(char32_t character);

std::size_t count_characters(std::string_view text);
/// The text without its first `count` code points.
std::string_view skip_characters(std::string_view text, std::size_t count);

/// The columns that the text takes on a terminal.
std::size_t display_width(std::string_view text);

/// The letters of names, in SPARQL and XML alike, and the marks that may follow them.
bool is_pn_chars_base(char32_t c);
bool is_combining(char32_t c);

/// Of a name without a colon.
bool starts_xml_name(char32_t c);
bool continues_xml_name(char32_t c);
/// Whether the text has the form of a language tag in Turtle and SPARQL.
bool is_language_tag(std::string_view tag);

}  // namespace wend
