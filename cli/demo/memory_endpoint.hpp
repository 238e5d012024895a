#pragma once

#include <string>
#include <string_view>

#include "base/result.hpp"
#include "evaluation/store.hpp"

namespace wend::cli {

/// Answers SPARQL queries over some Turtle, one at a time.
class MemoryEndpoint {
 public:
  static constexpr std::string_view media_type = "application/sparql-results+json";

  /// Throws if the Turtle has an error.
  explicit MemoryEndpoint(std::string_view turtle);

  /// For a SELECT or an ASK.
  Result<std::string> answer(std::string_view query);

 private:
  evaluation::Store store_;
};

}  // namespace wend::cli
