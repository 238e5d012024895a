#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tests/support/paths.hpp"

namespace wend::testing {

/// How long a test waits for what should happen at once. Generous, since the machine may be busy.
inline constexpr std::chrono::seconds patience{90};

struct Launch {
  std::string input;                               ///< All of standard input.
  std::map<std::string, std::string> environment;  ///< Added to the test's own, from which proxies are left out.
  std::string folder;                              ///< The working folder; empty for the test's.
};

struct Ended {
  int status = 0;  ///< 128 + N after signal N, and 127 if the program could not be started.
  std::string out, err;
};

/// A program in the background, found on PATH, in a process group of its own. The group is killed when this goes out of
/// scope, and the program also when the thread that started it ends. Its output goes to files, so it never blocks.
class Process {
 public:
  explicit Process(const std::vector<std::string>& command, const Launch& launch = {});
  ~Process();
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;

  [[nodiscard]] bool running();
  /// What it has written so far.
  [[nodiscard]] std::string out() const;
  [[nodiscard]] std::string err() const;

  /// The first whole line of either stream that holds `text`. Throws, with the output, if none comes.
  std::string wait_for_line(std::string_view text, std::chrono::seconds limit = patience);
  /// Returns once a port of 127.0.0.1 takes connections. Throws, with the output, if it never does.
  void wait_for_port(std::uint16_t port, std::chrono::seconds limit = patience);
  void signal(int number);
  /// Throws, with the output, if it does not end in time.
  Ended wait(std::chrono::seconds limit = patience);

 private:
  void await(const std::function<bool()>& condition, std::chrono::seconds limit, const std::string& expectation);

  ScratchFolder files_;
  std::string name_;
  int pid_ = -1;
  std::optional<int> status_;
};

/// Runs a program to its end.
Ended run(const std::vector<std::string>& command, const Launch& launch = {}, std::chrono::seconds limit = patience);

/// A port of 127.0.0.1 that is free, and that the kernel hands to nobody else for a minute. A server needs SO_REUSEADDR
/// to listen on it, as nearly all set.
std::uint16_t free_port();

/// Polls a condition until it holds. False if it never did.
bool eventually(const std::function<bool()>& condition, std::chrono::milliseconds limit = patience);

}  // namespace wend::testing
