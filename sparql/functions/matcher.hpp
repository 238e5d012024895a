#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string_view>

#include "base/result.hpp"

namespace wend::sparql::functions {

/// A compiled regular expression, for one thread.
class Matcher {
 public:
  virtual ~Matcher() = default;

  /// Those in round brackets.
  [[nodiscard]] virtual std::size_t groups() const = 0;
  /// Whether there is a match from this byte on. `captured` is given the match and then its groups, as far as it has
  /// room. Throws `limits::Exceeded` if finding out takes too many steps.
  virtual bool find(std::string_view text, std::size_t from, std::span<std::string_view> captured) = 0;
};

/// RE2 takes linear time, and is used wherever it can be; a search that could keep it for long goes to a
/// PausingMatcher. What RE2 lacks, such as back-references, is left to ICU, which
/// backtracks, and gives up after `limits::regex_steps`. The error says what is wrong with the pattern.
Result<std::unique_ptr<Matcher>> compile_regex(std::string_view pattern, std::string_view flags);

}  // namespace wend::sparql::functions
