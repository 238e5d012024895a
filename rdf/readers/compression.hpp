#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "rdf/result.hpp"

namespace wend::rdf {

struct Unpacked {
  std::string bytes;  ///< All that came out before any error; nothing if there was too much.
  std::optional<Error> error;
};

/// Undoes gzip, bzip2, xz or Zstandard, which it tells by their first bytes. Empty if the bytes are none of these.
std::optional<Unpacked> decompress(std::string_view bytes, std::size_t max_size);

}  // namespace wend::rdf
