#pragma once

#include <cstdint>
#include <limits>
#include <string>
#include <string_view>

#include "base/result.hpp"

/// The files that a user names. Each error names the file and the cause.
namespace wend::cli {

/// Of a file that holds a query, settings, headers or a token.
inline constexpr std::uint64_t max_text_file_size = std::uint64_t{64} << 20U;

/// "-" is standard input. It fails past `max_size` bytes, so that an endless stream does not fill the memory.
Result<std::string> read_file(const std::string& path,
                              std::uint64_t max_size = std::numeric_limits<std::uint64_t>::max());
/// As UTF-8, whichever Unicode encoding the file is in.
Result<std::string> read_text_file(const std::string& path);
/// The same for a file of settings or headers, whose lines may also end in CR alone. They then end in LF.
Result<std::string> read_settings_file(const std::string& path);
/// The daemon's token from this file or, if the path is empty, from $WEND_TOKEN. Empty if that is not set.
Result<std::string> read_token(const std::string& path);
/// Tells beforehand whether `write_file` is allowed, and leaves the file as it is.
Result<> check_writable(const std::string& path);
/// "-" is standard output.
Result<> write_file(const std::string& path, std::string_view content);

/// The `file:` URL of a file; for "-", that of the working directory.
std::string base_of_file(const std::string& path);

}  // namespace wend::cli
