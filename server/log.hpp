#pragma once

#include <atomic>
#include <boost/describe/enum.hpp>
#include <cstdint>
#include <initializer_list>
#include <memory>
#include <string_view>
#include <variant>

namespace wend::server {

enum class Level : std::uint8_t { debug, info, warning, error };
BOOST_DESCRIBE_ENUM(Level, debug, info, warning, error)

/// Writes one JSON object a line to standard error, from any thread. A reader that falls behind holds up nobody: it
/// loses lines, and is told how many.
class Log {
 public:
  struct Field {
    std::string_view name;
    std::variant<std::string_view, std::uint64_t, double, bool> value;
  };

  explicit Log(Level least = Level::info);
  /// Waits a moment for the last lines to be read.
  ~Log();
  Log(const Log&) = delete;
  Log& operator=(const Log&) = delete;

  void set_level(Level least) { least_ = least; }
  /// A password in a URL is left out.
  void write(Level level, std::string_view event, std::initializer_list<Field> fields = {}) const;

 private:
  class Backlog;

  std::atomic<Level> least_;
  std::shared_ptr<Backlog> backlog_;  ///< Shared with the writing thread, which may be stuck and so is never joined.
};

}  // namespace wend::server
