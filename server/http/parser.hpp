#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <tl/expected.hpp>

#include "server/http/message.hpp"

namespace wend::server::http {

/// The request line and all fields. It is large since GET carries whole queries.
inline constexpr std::uint32_t max_header_size = 256U << 10U;

/// Reads one request from bytes as they come.
class Parser {
 public:
  enum class Stage : std::uint8_t { needs_more, header_read, done };

  explicit Parser(std::uint64_t max_body_size);
  ~Parser();
  Parser(const Parser&) = delete;
  Parser& operator=(const Parser&) = delete;

  /// Removes from `input` what it has used. It stops once after the header, so that a request can be refused before its
  /// body is read. The error is the response to send before closing.
  tl::expected<Stage, Response> parse(std::string& input);
  Request& request();
  /// What it has read of the request.
  [[nodiscard]] std::size_t bytes() const;

 private:
  class Beast;
  std::unique_ptr<Beast> beast_;
  std::uint64_t max_body_size_;
  std::size_t header_size_ = 0;
};

}  // namespace wend::server::http
