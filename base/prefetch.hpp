#pragma once

#include <algorithm>
#include <cstddef>
#include <string_view>

namespace wend {

/// Has the processor start to load the first bytes of a text that is read soon. It foresees the later ones by itself.
inline void prefetch_start(std::string_view text) {
  constexpr std::size_t cache_line = 64;
  constexpr std::size_t most = 1024;
  for (std::size_t at = 0; at < std::min(text.size(), most); at += cache_line) __builtin_prefetch(&text[at]);
}

}  // namespace wend
