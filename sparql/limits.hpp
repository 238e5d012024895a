#pragma once

#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <string>

/// The bounds of a query and of the values that it computes. docs/limits.md says what happens past each.
namespace wend::sparql::limits {

inline constexpr std::size_t query_bytes = std::size_t{16} << 20;
/// All IRIs of a query together, with prefixes and the base spelled out.
inline constexpr std::size_t iri_bytes = std::size_t{256} << 20;
inline constexpr std::size_t tokens = 2'000'000;
/// Brackets of any kind that are open at once.
inline constexpr std::size_t nesting = 256;
/// Operators that each take the result of the one before: OPTIONAL, MINUS, BIND and arithmetic.
inline constexpr std::size_t chain = 1'000;
/// Triple patterns. Each step of a path counts as one.
inline constexpr std::size_t patterns = 2'000;
/// Groups in braces, and VALUES blocks.
inline constexpr std::size_t groups = 5'000;
/// Constraints, operands of `&&`, and keys of ORDER BY and GROUP BY, each of which may become an operator.
inline constexpr std::size_t conditions = 20'000;
inline constexpr std::size_t variables = 10'000;

/// Of an xsd:integer or an xsd:decimal, before the point and after it each.
inline constexpr std::size_t digits = 10'000;
/// Of a string that CONCAT, GROUP_CONCAT, REPLACE or ENCODE_FOR_URI makes.
inline constexpr std::size_t string_bytes = std::size_t{64} << 20;
/// Of the strings that one expression has made and still needs.
inline constexpr std::size_t held_bytes = 4 * string_bytes;
/// Of a date, before or after the year 0.
inline constexpr std::int64_t year = 99'999'999'999;
/// The memory of one compiled regular expression.
inline constexpr std::int64_t regex_bytes = std::int64_t{32} << 20;
/// Of one search for a regular expression that needs backtracking.
inline constexpr int regex_steps = 1'000'000;

/// Thrown where a limit keeps a function from the value that SPARQL gives it. `Evaluator` makes a type error of it, and
/// notes it, since rows may be missing for that.
struct Exceeded : std::runtime_error {
  using std::runtime_error::runtime_error;
};

[[noreturn]] inline void too_many_digits() {
  throw Exceeded("a number has more digits than the limit of " + std::to_string(digits));
}

[[noreturn]] inline void year_too_large() {
  throw Exceeded("a date is past the limit of the year " + std::to_string(year));
}

inline void check_string_size(std::size_t bytes) {
  if (bytes <= string_bytes) return;
  throw Exceeded("a string is longer than the limit of " + std::to_string(string_bytes >> 20) + " MiB");
}

}  // namespace wend::sparql::limits
