#pragma once

#include <cstdint>

namespace wend::cli {

enum class ExitStatus : std::uint8_t {
  success = 0,
  failed = 1,
  bad_usage = 2,  ///< Of the command line, or in the query.
  cut_short = 3,  ///< The rows printed are right, but the query was stopped before it had all.
};

}  // namespace wend::cli
