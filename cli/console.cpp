#include "cli/console.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cerrno>
#include <tuple>

#include "base/text.hpp"

#include "web/auth/url_passwords.hpp"

namespace wend::cli {

void reserve_standard_streams() {
  for (const int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (::fcntl(descriptor, F_GETFD) == -1) std::ignore = ::open("/dev/null", O_RDONLY);
  }
}

std::error_code write_all(int descriptor, std::string_view text) {
  while (!text.empty()) {
    const ssize_t written = ::write(descriptor, text.data(), text.size());
    if (written >= 0) {
      text.remove_prefix(static_cast<std::size_t>(written));
    } else if (errno == EAGAIN) {
      pollfd room{.fd = descriptor, .events = POLLOUT};
      ::poll(&room, 1, -1);
    } else if (errno != EINTR) {
      return {errno, std::generic_category()};
    }
  }
  return {};
}

ExitStatus status_of_output(std::error_code error) {
  if (!error || error == std::errc::broken_pipe) return ExitStatus::success;
  return complain(ExitStatus::failed, fmt::format("cannot write to standard output: {}", error.message()));
}

std::size_t terminal_width(int descriptor) {
  if (::isatty(descriptor) != 1) return 0;
  winsize size{};
  return ::ioctl(descriptor, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

ExitStatus print(std::string text) {
  escape_controls(text, Escape::backslash);
  return status_of_output(write_all(STDOUT_FILENO, text));
}

void print_error(std::string_view text) { std::ignore = write_all(STDERR_FILENO, text); }

ExitStatus complain(ExitStatus status, std::string_view message) {
  print_error(fmt::format("wend: {}\n", web::without_passwords(message)));
  return status;
}

}  // namespace wend::cli
