#include "server/log.hpp"

#include <fmt/chrono.h>
#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <utility>

#include "protocol/json_mapping.hpp"
#include "web/auth/url_passwords.hpp"

namespace wend::server {
namespace {

constexpr std::size_t max_unwritten_log = std::size_t{1} << 20U;
constexpr std::chrono::seconds last_lines_patience{1};

std::string log_line(Level level, std::string_view event, std::initializer_list<Log::Field> fields) {
  const auto now = std::chrono::system_clock::now();
  const auto milliseconds = std::chrono::duration_cast<std::chrono::milliseconds>(now.time_since_epoch()) % 1000;
  std::string line = fmt::format(R"({{"time":"{:%FT%T}.{:03}Z")",
                                 fmt::gmtime(std::chrono::system_clock::to_time_t(now)), milliseconds.count());
  protocol::append_member(line, "level", level);
  protocol::append_member(line, "event", event);
  for (const Log::Field& field : fields) {
    if (const auto* text = std::get_if<std::string_view>(&field.value)) {
      protocol::append_member(line, field.name, web::without_passwords(*text));
    } else {
      std::visit([&](const auto& value) { protocol::append_member(line, field.name, value); }, field.value);
    }
  }
  return line + "}\n";
}

/// Not through stdio, whose lock a stuck writer would hold against `exit`.
void write_to_standard_error(std::string_view text) {
  while (!text.empty()) {
    pollfd room{STDERR_FILENO, POLLOUT, 0};
    ::poll(&room, 1, -1);
    const ssize_t written = ::write(STDERR_FILENO, text.data(), text.size());
    if (written < 0 && errno != EINTR && errno != EAGAIN) return;
    if (written > 0) text.remove_prefix(static_cast<std::size_t>(written));
  }
}

}  // namespace

class Log::Backlog {
 public:
  void add(std::string_view line) {
    const std::scoped_lock lock(mutex_);
    if (lines_.size() > max_unwritten_log) {
      ++dropped_;
    } else {
      lines_ += line;
    }
    changed_.notify_all();
  }

  void write_until_closed() {
    std::unique_lock lock(mutex_);
    while (true) {
      changed_.wait(lock, [this] { return closed_ || !lines_.empty(); });
      if (lines_.empty()) break;
      if (dropped_ > 0)
        lines_ += log_line(Level::warning, "log_lines_dropped", {{"lines", std::exchange(dropped_, 0)}});
      const std::string batch = std::exchange(lines_, {});
      lock.unlock();
      write_to_standard_error(batch);
      lock.lock();
    }
    all_written_ = true;
    changed_.notify_all();
  }

  void close() {
    std::unique_lock lock(mutex_);
    closed_ = true;
    changed_.notify_all();
    changed_.wait_for(lock, last_lines_patience, [this] { return all_written_; });
  }

 private:
  std::mutex mutex_;
  std::condition_variable changed_;
  std::string lines_;
  std::uint64_t dropped_ = 0;
  bool closed_ = false, all_written_ = false;
};

Log::Log(Level least) : least_(least), backlog_(std::make_shared<Backlog>()) {
  std::thread(&Backlog::write_until_closed, backlog_).detach();
}

Log::~Log() { backlog_->close(); }

void Log::write(Level level, std::string_view event, std::initializer_list<Field> fields) const {
  if (level >= least_) backlog_->add(log_line(level, event, fields));
}

}  // namespace wend::server
