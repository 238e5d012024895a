#include "tests/support/process.hpp"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <stdexcept>
#include <thread>

#include "tests/support/sockets.hpp"

namespace wend::testing {
namespace {

std::vector<std::string> environment_with(const std::map<std::string, std::string>& additions) {
  std::vector<std::string> variables;
  for (char** variable = environ; *variable != nullptr; ++variable) {
    const std::string_view text = *variable;
    const std::string name(text.substr(0, text.find('=')));
    if (!additions.contains(name) && !name.ends_with("_proxy") && !name.ends_with("_PROXY")) {
      variables.emplace_back(text);
    }
  }
  for (const auto& [name, value] : additions) variables.emplace_back(name).append("=").append(value);
  return variables;
}

std::vector<char*> null_terminated(const std::vector<std::string>& texts) {
  std::vector<char*> pointers(texts.size() + 1);
  std::ranges::transform(texts, pointers.begin(), [](const auto& text) { return const_cast<char*>(text.c_str()); });
  return pointers;
}

std::optional<std::string> whole_line_with(const std::string& output, std::string_view text) {
  const std::size_t at = output.find(text);
  const std::size_t end = output.find('\n', at);
  if (end == std::string::npos) return std::nullopt;
  const std::size_t start = at == 0 ? 0 : output.rfind('\n', at - 1) + 1;
  return output.substr(start, end - start);
}

}  // namespace

Process::Process(const std::vector<std::string>& command, const Launch& launch) : name_(command.at(0)) {
  // Nothing may allocate between fork and exec, since the test may have threads.
  const std::string in = files_.write("in", launch.input), out = files_.write("out", ""), err = files_.write("err", "");
  const std::vector<std::string> environment = environment_with(launch.environment);
  const std::vector<char*> arguments = null_terminated(command), variables = null_terminated(environment);

  pid_ = fork();
  if (pid_ < 0) throw std::runtime_error("cannot start " + name_);
  if (pid_ > 0) return;
  setpgid(0, 0);
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  // A test that runs in a shell's background inherits these as ignored.
  for (const int number : {SIGINT, SIGQUIT, SIGPIPE}) std::signal(number, SIG_DFL);
  dup2(open(in.c_str(), O_RDONLY | O_CLOEXEC), STDIN_FILENO);
  dup2(open(out.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC), STDOUT_FILENO);
  dup2(open(err.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC), STDERR_FILENO);
  if (launch.folder.empty() || chdir(launch.folder.c_str()) == 0) {
    execvpe(arguments[0], arguments.data(), variables.data());
  }
  _exit(127);
}

Process::~Process() {
  if (!running()) return;
  kill(-pid_, SIGKILL);
  kill(pid_, SIGKILL);  // It may not have made its group yet.
  waitpid(pid_, nullptr, 0);
}

bool Process::running() {
  int status = 0;
  if (!status_ && waitpid(pid_, &status, WNOHANG) == pid_) {
    status_ = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
  }
  return !status_;
}

std::string Process::out() const { return read_file(files_.path("out")); }

std::string Process::err() const { return read_file(files_.path("err")); }

void Process::await(const std::function<bool()>& condition, std::chrono::seconds limit,
                    const std::string& expectation) {
  if (eventually([&] { return !running() || condition(); }, limit) && condition()) return;
  throw std::runtime_error(name_ + " did not " + expectation + "; it wrote:\n" + out() + err());
}

std::string Process::wait_for_line(std::string_view text, std::chrono::seconds limit) {
  std::optional<std::string> line;
  const auto written = [&] { return (line = whole_line_with(err(), text)) || (line = whole_line_with(out(), text)); };
  await(written, limit, "write \"" + std::string(text) + "\"");
  return *line;
}

void Process::wait_for_port(std::uint16_t port, std::chrono::seconds limit) {
  await([port] { return close(connect_to_port(port)) == 0; }, limit, "listen on port " + std::to_string(port));
}

void Process::signal(int number) {
  if (running()) kill(pid_, number);
}

Ended Process::wait(std::chrono::seconds limit) {
  await([this] { return !running(); }, limit, "end");
  return {*status_, out(), err()};
}

Ended run(const std::vector<std::string>& command, const Launch& launch, std::chrono::seconds limit) {
  return Process(command, launch).wait(limit);
}

std::uint16_t free_port() {
  // A connection that the server's side closes first leaves the port in TIME_WAIT, which reserves it.
  const BoundSocket listener = bind_free_port("127.0.0.1");
  const int on = 1;
  setsockopt(listener.socket, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
  listen(listener.socket, 1);
  const int client = connect_to_port(listener.port);
  close(accept4(listener.socket, nullptr, nullptr, SOCK_CLOEXEC));
  close(client);
  close(listener.socket);
  return listener.port;
}

bool eventually(const std::function<bool()>& condition, std::chrono::milliseconds limit) {
  const auto deadline = std::chrono::steady_clock::now() + limit;
  for (std::chrono::milliseconds pause{1}; !condition(); pause = std::min(pause * 2, std::chrono::milliseconds{20})) {
    if (std::chrono::steady_clock::now() > deadline) return false;
    std::this_thread::sleep_for(pause);
  }
  return true;
}

}  // namespace wend::testing
