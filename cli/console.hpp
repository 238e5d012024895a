#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <system_error>

#include "cli/exit_status.hpp"

/// Standard output and standard error, unbuffered.
namespace wend::cli {

/// Takes the place of each standard stream that is closed, so that no socket or cache file gets its number. Writing to
/// such a stream still fails.
void reserve_standard_streams();

/// Writes all of `text`, however slow the reader is.
std::error_code write_all(int descriptor, std::string_view text);

/// What became of writing to standard output. A reader that has left is no failure; any other cause is reported.
ExitStatus status_of_output(std::error_code error);

/// The columns of the terminal that the descriptor leads to, or 0 if it leads to none.
std::size_t terminal_width(int descriptor);

/// Writes JSON, Turtle or plain text to standard output, with its control characters escaped.
ExitStatus print(std::string text);
void print_error(std::string_view text);

/// Writes "wend: message" to standard error, and returns `status`.
ExitStatus complain(ExitStatus status, std::string_view message);

}  // namespace wend::cli
