#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "base/result.hpp"

namespace wend {

/// How many bytes at the start of the text are valid UTF-8.
std::size_t valid_utf8_length(std::string_view text);
inline bool is_utf8(std::string_view text) { return valid_utf8_length(text) == text.size(); }

/// The name of the form of UTF-16 or UTF-32 that the first bytes show, by a byte order mark or by their zeros. Empty
/// for any other text.
std::string_view wide_encoding(std::string_view bytes);

/// Removes the byte order mark of UTF-8, if there is one.
std::string_view without_bom(std::string_view text);

/// Converts from any encoding that iconv knows.
Result<std::string> to_utf8(std::string_view bytes, std::string_view encoding);

/// Keeps what is valid UTF-8, and reads each other byte as Windows-1252, which is nearly always what it is.
std::string mend_utf8(std::string_view bytes);

/// An error with the line and column of a byte of UTF-8 text. Takes time in step with the offset.
Error error_at(std::string_view text, std::size_t offset, std::string message);

}  // namespace wend
