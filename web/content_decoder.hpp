#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "base/compression.hpp"

namespace wend::web {

/// Undoes the Content-Encoding of a body as it arrives. libcurl would not say that a compressed stream stops early.
/// A body that does not even start in the encoding that it claims is passed on as it is.
class ContentDecoder {
 public:
  using Sink = Decompressor::Sink;

  static constexpr const char* accepted = "gzip, deflate, br, zstd";

  /// Takes the value of the header.
  void expect(std::string_view codings);
  [[nodiscard]] bool expands() const { return compression_.has_value(); }
  /// False if the sink has had enough, or the body has a fault.
  bool feed(std::string_view bytes, const Sink& sink);
  /// No more comes. Gives what is wrong with the body.
  std::optional<Error> finish(const Sink& sink);

 private:
  bool pass_as_it_is(const Sink& sink);

  std::optional<Compression> compression_;
  std::unique_ptr<Decompressor> decompressor_;
  std::optional<std::string> unproven_ = "";  ///< All that came, until some of it has been decoded.
};

}  // namespace wend::web
