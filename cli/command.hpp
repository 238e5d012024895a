#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "cli/exit_status.hpp"
#include "cli/options.hpp"

namespace wend::cli {

struct Example {
  std::string_view purpose, command;
};

struct About {
  std::string_view name;
  std::string_view summary;  ///< One line, without a full stop.
  std::vector<Example> examples;
};

/// What follows `wend` on the command line. Its help, manual and shell completion are all made from what it declares.
class Command {
 public:
  virtual ~Command() = default;
  [[nodiscard]] virtual About about() const = 0;
  /// Binds the options to members of this object, whose values are the defaults.
  virtual void declare(Options& options) = 0;
  /// Called once the command line is parsed into those members.
  virtual ExitStatus run(const Options& options) = 0;
};

std::unique_ptr<Command> query_command();
std::unique_ptr<Command> explain_command();
std::unique_ptr<Command> login_command();
std::unique_ptr<Command> serve_command();
std::unique_ptr<Command> queries_command();
std::unique_ptr<Command> cancel_command();
std::unique_ptr<Command> worker_command();
std::unique_ptr<Command> void_command();
std::unique_ptr<Command> demo_command();
std::unique_ptr<Command> generate_command();

/// In the order of `wend --help`.
std::vector<std::unique_ptr<Command>> all_commands();

inline constexpr std::string_view program_summary = "SPARQL over the live Web of Linked Data";

}  // namespace wend::cli
