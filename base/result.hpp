#pragma once

#include <cstdint>
#include <string>
#include <tl/expected.hpp>

namespace wend {

/// What is wrong with some input, and where.
struct Error {
  std::string message;
  std::uint32_t line = 0;    ///< From 1; 0 if the fault has no position.
  std::uint32_t column = 0;  ///< From 1, in characters; 0 if unknown.

  /// "line 3, column 7: message", with as much of the position as is known.
  [[nodiscard]] std::string describe() const;
  bool operator==(const Error&) const = default;
};

/// The one way that wend's functions report bad input.
template <class T = void>
using Result = tl::expected<T, Error>;

inline tl::unexpected<Error> failure(Error error) { return tl::unexpected<Error>(std::move(error)); }
inline tl::unexpected<Error> failure(std::string message) { return failure(Error{std::move(message)}); }

}  // namespace wend
