#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

#include "sparql/algebra.hpp"

namespace wend::evaluation {

/// How many partial solutions have left one part of a query. A list of these is in the order of evaluation, in which a
/// part comes right after the parts inside it.
struct StepCount {
  const sparql::Pattern* pattern = nullptr;  ///< In the planned query.
  std::string within;                        ///< Such as "OPTIONAL > UNION".
  std::size_t inner_steps = 0;               ///< How many of the steps before it are inside it.
  /// Endpoints are asked for it too, and it counts only what files and documents give.
  bool is_in_remote_group = false;
  std::uint64_t solutions = 0;
};

}  // namespace wend::evaluation
