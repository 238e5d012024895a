#pragma once

#include <string>
#include <string_view>

#include "base/result.hpp"

namespace wend {

/// The text of a file that a user wrote, as valid UTF-8 without a byte order mark. Reads UTF-8, UTF-16 and UTF-32, with
/// or without the mark. Any other byte is an error with its position.
Result<std::string> decode_text(std::string_view bytes);

/// Text from the web or a client, made safe for one line of a terminal or a log: control characters are escaped.
std::string printable(std::string_view text);

}  // namespace wend
