#pragma once

#include <string>
#include <string_view>

#include "rdf/result.hpp"

/// The files that a user names. Each error names the file and the cause.
namespace wend::cli {

/// "-" is standard input.
Result<std::string> read_file(const std::string& path);
/// The same as UTF-8, whichever Unicode encoding the file is in.
Result<std::string> read_text_file(const std::string& path);
/// The daemon's token from this file or, if the path is empty, from $WEND_TOKEN. Empty if that is not set.
Result<std::string> read_token(const std::string& path);
Result<> write_file(const std::string& path, std::string_view content);

/// The `file:` URL of a file; for "-", that of the working directory.
std::string base_of_file(const std::string& path);

}  // namespace wend::cli
