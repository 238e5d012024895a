#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "base/result.hpp"

namespace wend {

/// `zlib` and `deflate` are the same data, with and without a header.
enum class Compression : std::uint8_t { gzip, zlib, deflate, brotli, bzip2, xz, zstandard };

/// Undoes a compression piece by piece.
class Decompressor {
 public:
  /// Takes a piece of the output. False if it wants no more.
  using Sink = std::function<bool(std::string_view)>;

  static std::unique_ptr<Decompressor> make(Compression compression);
  virtual ~Decompressor() = default;

  /// False if the sink has had enough, or the data has a fault.
  virtual bool feed(std::string_view bytes, const Sink& sink) = 0;
  /// What is wrong with the data, if no more of it comes.
  [[nodiscard]] virtual std::optional<Error> fault() const = 0;
};

struct Unpacked {
  std::string bytes;  ///< All that came out before any error; nothing if there was too much.
  std::optional<Error> error;
};

/// Undoes gzip, bzip2, xz or Zstandard, which it tells by their first bytes. Empty if the bytes are none of these.
std::optional<Unpacked> decompress(std::string_view bytes, std::size_t max_size);

}  // namespace wend
