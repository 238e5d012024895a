#pragma once

#include <boost/describe/enum.hpp>
#include <cstdint>
#include <initializer_list>
#include <string_view>
#include <variant>

namespace wend::server {

enum class Level : std::uint8_t { debug, info, warning, error };
BOOST_DESCRIBE_ENUM(Level, debug, info, warning, error)

/// Writes one JSON object a line to standard error, from any thread.
class Log {
 public:
  struct Field {
    std::string_view name;
    std::variant<std::string_view, std::uint64_t, double, bool> value;
  };

  explicit Log(Level least = Level::info) : least_(least) {}

  void write(Level level, std::string_view event, std::initializer_list<Field> fields = {}) const;

 private:
  Level least_;
};

}  // namespace wend::server
