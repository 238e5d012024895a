#include "base/result.hpp"

#include <fmt/core.h>

namespace wend {

std::string Error::describe() const {
  if (line == 0) return message;
  if (column == 0) return fmt::format("line {}: {}", line, message);
  return fmt::format("line {}, column {}: {}", line, column, message);
}

}  // namespace wend
