#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace wend::cli {

/// Who and what a made-up department holds, and how they are linked.
class Department {
 public:
  struct Kind {
    std::string_view type;  ///< Its class in the vocabulary.
    std::string_view slug;  ///< Its name in paths, before a number.
    std::uint16_t count;
  };

  struct Link {
    std::string_view predicate;
    std::uint16_t other;  ///< An index into `entities`.
    bool outgoing;
  };

  struct Entity {
    const Kind* kind;
    std::uint16_t number;  ///< Among those of its kind, from 1.
    std::vector<Link> links;
  };

  /// The number of its entities, the first of which is the department itself.
  static constexpr std::uint16_t size = 1000;

  /// The same seed gives the same links everywhere.
  explicit Department(std::uint32_t seed);

  [[nodiscard]] const std::vector<Entity>& entities() const { return entities_; }
  /// The index of an entity in every department, by its slug and its number.
  static std::optional<std::uint16_t> find(std::string_view slug, std::uint64_t number);

 private:
  void link(std::uint16_t subject, std::string_view predicate, std::uint16_t object);

  std::vector<Entity> entities_;
};

}  // namespace wend::cli
