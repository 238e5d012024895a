#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace wend {

/// With padding, and on one line (RFC 4648, section 4).
std::string to_base64(std::string_view bytes);
std::optional<std::string> from_base64(std::string_view text);

}  // namespace wend
