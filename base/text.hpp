#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "base/result.hpp"

namespace wend {

/// The text of a file that a user wrote, as valid UTF-8 without a byte order mark. Reads UTF-8, UTF-16 and UTF-32, with
/// or without the mark. Any other byte is an error with its position.
Result<std::string> decode_text(std::string_view bytes);

/// Text from the web or a client, made safe for one line of a terminal or a log: control characters are escaped.
std::string printable(std::string_view text);

/// How a syntax writes a character by its number: as JSON, Turtle and SPARQL do, or as XML does.
enum class Escape : std::uint8_t { backslash, xml };

/// Escapes, from offset `start` on, the characters that could command a terminal or turn the direction of text round.
/// Tabs and line ends stay.
void escape_controls(std::string& text, Escape escape, std::size_t start = 0);

}  // namespace wend
