#pragma once

#include <string>
#include <string_view>

#include "base/result.hpp"

namespace wend::cli {

/// The first line of the file. Without a file, that of standard input: a terminal shows the prompt, and not what is
/// typed.
Result<std::string> read_secret(const std::string& path, std::string_view prompt);

}  // namespace wend::cli
