#include <csignal>
#include <exception>

#include "cli/command_line.hpp"
#include "cli/console.hpp"

int main(int argc, char** argv) {
  using namespace wend::cli;
  reserve_standard_streams();
  // A reader that has left shows as an error of `write`, which each writer handles.
  std::signal(SIGPIPE, SIG_IGN);
  try {
    return static_cast<int>(run_command_line(argc, argv));
  } catch (const std::exception& error) {
    return static_cast<int>(complain(ExitStatus::failed, error.what()));
  }
}
