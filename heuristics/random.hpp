#pragma once

#include <cstddef>
#include <random>

namespace wend::heuristics {

/// Seeded random numbers that are the same with every compiler, unlike those of the standard distributions.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  /// From 0 to `count` - 1.
  std::size_t below(std::size_t count) { return engine_() % count; }
  /// From 0 up to 1.
  double share() { return static_cast<double>(engine_() >> 11U) * 0x1p-53; }
  bool with_chance(double chance) { return share() < chance; }

 private:
  std::mt19937_64 engine_;
};

}  // namespace wend::heuristics
