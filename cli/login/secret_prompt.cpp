#include "cli/login/secret_prompt.hpp"

#include <termios.h>
#include <unistd.h>

#include <csignal>

#include "cli/console.hpp"
#include "cli/files.hpp"

namespace wend::cli {
namespace {

/// Ctrl+C ends the line instead of the process, so that the terminal is always left as it was found.
std::string read_unseen_line(std::string_view prompt) {
  termios usual{};
  ::tcgetattr(STDIN_FILENO, &usual);
  termios unseen = usual;
  unseen.c_lflag &= ~static_cast<tcflag_t>(ECHO | ISIG);
  unseen.c_cc[VEOL] = usual.c_cc[VINTR];
  ::tcsetattr(STDIN_FILENO, TCSAFLUSH, &unseen);
  print_error(prompt);

  std::string line;
  bool interrupted = false;
  for (char c = 0; !interrupted && ::read(STDIN_FILENO, &c, 1) == 1 && c != '\n';) {
    interrupted = c != 0 && static_cast<cc_t>(c) == usual.c_cc[VINTR];
    line += c;
  }
  ::tcsetattr(STDIN_FILENO, TCSAFLUSH, &usual);
  print_error("\n");
  if (interrupted) std::raise(SIGINT);
  return interrupted ? "" : line;
}

}  // namespace

Result<std::string> read_secret(const std::string& path, std::string_view prompt) {
  const bool from_input = path.empty() || path == "-";
  Result<std::string> text =
      from_input && ::isatty(STDIN_FILENO) == 1 ? read_unseen_line(prompt) : read_text_file(from_input ? "-" : path);
  if (!text) return text;
  std::string line = text->substr(0, text->find_first_of("\r\n"));
  if (line.empty()) return failure(from_input ? "nothing was entered" : "the first line of " + path + " is empty");
  return line;
}

}  // namespace wend::cli
