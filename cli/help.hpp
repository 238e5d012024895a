#pragma once

#include <string>

#include "cli/command.hpp"

namespace wend::cli {

std::string program_help();
std::string command_help(const About& about, const Options& options);

/// "wend query [OPTIONS] [FILE]"
std::string usage_of(const About& about, const Options& options);
/// "-e, --expression TEXT"
std::string label_of(const Option& option);

}  // namespace wend::cli
