#include "cli/command.hpp"

namespace wend::cli {

std::vector<std::unique_ptr<Command>> all_commands() {
  std::vector<std::unique_ptr<Command>> commands;
  commands.push_back(query_command());
  commands.push_back(explain_command());
  commands.push_back(void_command());
  commands.push_back(login_command());
  commands.push_back(serve_command());
  commands.push_back(queries_command());
  commands.push_back(cancel_command());
  commands.push_back(worker_command());
  commands.push_back(demo_command());
  commands.push_back(generate_command());
  return commands;
}

}  // namespace wend::cli
