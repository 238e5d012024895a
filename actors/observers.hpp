#pragma once

#include <functional>
#include <string>

namespace wend::monitoring {
class Metrics;
}

namespace wend::actors {

/// Who hears of an engine's work. Both may be called from any thread.
struct Observers {
  monitoring::Metrics* metrics = nullptr;   ///< Must outlive the engine.
  std::function<void(std::string)> notice;  ///< About no single query: a damaged cache, a worker that was lost.

  void tell(std::string text) const {
    if (notice) notice(std::move(text));
  }
};

}  // namespace wend::actors
