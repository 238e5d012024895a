// The only file that includes CLI11, which is slow to compile.
#include "cli/command_line.hpp"

#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>

#include "base/text.hpp"
#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/help.hpp"
#include "cli/spelling.hpp"

namespace wend::cli {
namespace {

void add_to_parser(CLI::App& parser, Option& option) {
  const std::string names = option.letter.empty() ? option.name : option.letter + "," + option.name;
  const auto take = [&option](const CLI::results_t& values) {
    option.given = true;
    option.values = values;
    for (const std::string& value : values) {
      if (const auto read = option.read(value); !read) throw CLI::ValidationError(option.name, read.error().message);
    }
    return true;
  };
  CLI::Option* added = parser.add_option(names, take, "")->required(option.required);
  added->multi_option_policy(option.repeats ? CLI::MultiOptionPolicy::TakeAll : CLI::MultiOptionPolicy::TakeLast);
  if (option.value_name.empty()) added->expected(0)->disable_flag_override();
  if (option.positional() && option.repeats)
    added->expected(1, CLI::detail::expected_max_vector_size)->allow_extra_args();
}

/// What is wrong with an argument that no option took.
std::string fault_of(const std::string& argument, const Options& options) {
  if (!argument.starts_with('-')) {
    return fmt::format("\"{}\" belongs to no option; repeat an option to give it several values", argument);
  }
  std::vector<std::string> names;
  for (const Option& option : options.all()) {
    if (!option.positional()) names.push_back(option.name);
  }
  const std::string name = argument.substr(0, argument.find('='));
  return fmt::format("there is no option {}{}", name, suggestion_for(name, names));
}

/// `arguments` start with the name of the command.
ExitStatus parse_and_run(Command& command, std::vector<std::string> arguments) {
  Options options;
  command.declare(options);
  const auto refuse = [&](std::string_view fault) {
    return complain(ExitStatus::bad_usage,
                    fmt::format("{}\nTry `wend {} --help`.", printable(fault), command.about().name));
  };
  CLI::App parser;
  parser.allow_extras();
  for (Option& option : options.all()) add_to_parser(parser, option);
  try {
    // CLI11 takes them last to first.
    parser.parse(std::vector(arguments.rbegin(), arguments.rend() - 1));
  } catch (const CLI::CallForHelp&) {
    return print(command_help(command.about(), options));
  } catch (const CLI::ParseError& error) {
    return refuse(error.what());
  }
  for (const std::string& argument : parser.remaining()) {
    if (argument != "--") return refuse(fault_of(argument, options));
  }
  return command.run(options);
}

}  // namespace

ExitStatus run_command_line(int argc, const char* const* argv) {
  std::vector<std::string> arguments(argv + std::min(argc, 1), argv + argc);
  if (arguments.empty()) {
    print_error(program_help());
    return ExitStatus::bad_usage;
  }
  if (arguments.size() == 2 && arguments[0] == "help") arguments = {arguments[1], "--help"};
  const std::string name = arguments[0];
  if (name == "--help" || name == "-h" || name == "help") return print(program_help());
  if (name == "--version") return print("wend " WEND_VERSION "\n");
  std::vector<std::string> names;
  for (const auto& command : all_commands()) {
    if (names.emplace_back(command->about().name) == name) return parse_and_run(*command, std::move(arguments));
  }
  return complain(ExitStatus::bad_usage, fmt::format("there is no command \"{}\"{}\nTry `wend --help`.",
                                                     printable(name), suggestion_for(name, names)));
}

}  // namespace wend::cli
