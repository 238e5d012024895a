#pragma once

#include <array>
#include <cstddef>
#include <random>
#include <string>

namespace wend::testing {

/// The frame of the makers of random queries: seeded choices, and groups of triples and nested operators.
class QueryInventor {
 public:
  explicit QueryInventor(unsigned seed) : random_(seed) {}
  virtual ~QueryInventor() = default;

 protected:
  /// From 0 to `bound` - 1.
  std::size_t below(std::size_t bound) { return random_() % bound; }

  template <class Choice, std::size_t Size>
  Choice pick(const std::array<Choice, Size>& choices) {
    return choices.at(below(Size));
  }

  /// A group graph pattern in which operators nest at most `depth` deep.
  std::string group(int depth) {
    std::string text = "{ " + triple();
    for (std::size_t parts = below(3); parts > 0; --parts) {
      text += " " + (depth > 0 && below(3) > 0 ? operation(depth - 1) : triple());
    }
    return text + end_of_group() + " }";
  }

 private:
  virtual std::string triple() = 0;
  /// An operator such as OPTIONAL, with groups of this depth as its operands.
  virtual std::string operation(int depth) = 0;
  /// What follows the patterns of a group, such as a FILTER.
  virtual std::string end_of_group() { return ""; }

  std::mt19937 random_;
};

}  // namespace wend::testing
