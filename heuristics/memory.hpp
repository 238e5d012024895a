#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace wend::heuristics {

/// Something that one query has found out about a host, and that may hold for the next. Whoever learns a kind of fact
/// says what its figures count.
struct Fact {
  std::string key;  ///< Made of IRIs, and so the same in every query.
  std::uint32_t trials = 0, hits = 0;
  std::string text;
  bool operator==(const Fact&) const = default;
};

/// What earlier queries have left for this one. No fact in it is relied on without a spot check.
class Memory {
 public:
  virtual ~Memory() = default;
  [[nodiscard]] virtual std::optional<Fact> recall(const std::string& key) = 0;
  /// It replaces any fact with the same key.
  virtual void learn(Fact fact) = 0;
};

}  // namespace wend::heuristics
