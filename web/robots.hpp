#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace wend::web {

/// The rules of a robots.txt (RFC 9309) for one crawler. The default ones allow everything.
class RobotRules {
 public:
  /// `product` is the crawler's name in lower case. Lines that make no sense are skipped.
  static RobotRules parse(std::string_view text, std::string_view product);

  /// `target` is a URL's path and query.
  [[nodiscard]] bool allows(std::string_view target) const;
  [[nodiscard]] bool empty() const { return rules_.empty(); }
  [[nodiscard]] std::size_t heap_bytes() const;

 private:
  struct Rule {
    std::string pattern;  ///< Without its final "$".
    bool anchored = false;
    bool allow = false;
  };

  std::vector<Rule> rules_;  ///< The first that matches decides.
};

}  // namespace wend::web
