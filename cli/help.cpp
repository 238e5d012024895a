#include "cli/help.hpp"

#include <fmt/format.h>

#include <sstream>
#include <utility>

namespace wend::cli {
namespace {

constexpr std::size_t help_width = 100;

/// A label, and a text that is wrapped in the column beside it.
std::string help_entry(std::string_view label, const std::string& text, std::size_t column) {
  std::string entry;
  std::string line = fmt::format("  {}", label);
  const auto break_line = [&] { entry += std::exchange(line, "") + '\n'; };
  if (line.size() + 2 > column) break_line();
  std::istringstream words(text);
  for (std::string word; words >> word;) {
    if (line.size() + 1 + word.size() > help_width) break_line();
    line.resize(std::max(column, line.size() + 1), ' ');
    line += word;
  }
  break_line();
  return entry;
}

std::string help_example(const Example& example) {
  return fmt::format("  # {}\n  {}\n", example.purpose, example.command);
}

}  // namespace

std::string label_of(const Option& option) {
  if (option.positional()) return option.value_name + (option.repeats ? "..." : "");
  std::string label = option.letter.empty() ? option.name : option.letter + ", " + option.name;
  if (!option.value_name.empty()) label += " " + option.value_name;
  return label;
}

std::string usage_of(const About& about, const Options& options) {
  std::string usage = fmt::format("wend {} [OPTIONS]", about.name);
  for (const Option& option : options.all()) {
    if (option.required) {
      usage += " " + label_of(option);
    } else if (option.positional()) {
      usage += " [" + label_of(option) + "]";
    }
  }
  return usage;
}

std::string program_help() {
  std::string commands;
  std::string examples;
  for (const auto& command : all_commands()) {
    const About about = command->about();
    commands += help_entry(about.name, std::string(about.summary), 12);
    if (!about.examples.empty()) examples += help_example(about.examples.front());
  }
  return fmt::format(
      "wend: {}\n\nUsage: wend COMMAND [OPTIONS]\n       wend --version\n\nCommands:\n{}\nExamples:\n{}\n"
      "`wend COMMAND --help` lists the options of a command.\n",
      program_summary, commands, examples);
}

std::string command_help(const About& about, const Options& options) {
  std::string help = fmt::format("{}.\n\nUsage: {}\n", about.summary, usage_of(about, options));
  std::string_view heading;
  for (const Option& option : options.all()) {
    if (std::exchange(heading, option.heading) != option.heading) help += fmt::format("\n{}:\n", heading);
    help += help_entry(label_of(option), option.description(), 32);
  }
  if (!about.examples.empty()) help += "\nExamples:\n";
  for (const Example& example : about.examples) help += help_example(example);
  return help;
}

}  // namespace wend::cli
