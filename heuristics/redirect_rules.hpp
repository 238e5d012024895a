#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include "heuristics/memory.hpp"
#include "heuristics/random.hpp"
#include "heuristics/report.hpp"

namespace wend::heuristics {

/// Learns where a host's redirects lead. A rule says that the URL `prefix + name` ends at `before + name + after`, as
/// http://dbpedia.org/resource/Berlin does at https://dbpedia.org/data/Berlin.ttl. It is used once some look-ups in a
/// row have agreed with it. A random few still go the long way, and it is dropped when too many go wrong.
class RedirectRules {
 public:
  RedirectRules(Memory& memory, std::uint64_t seed) : memory_(memory), random_(seed) {}

  /// The URL to ask for in place of this one. None if the look-up is to go the long way.
  std::optional<std::string> predict(std::string_view url);
  /// A look-up of `url` went the long way, and ended at a document that describes it. `was_judged`: its prediction has
  /// been found wrong already.
  void observe(std::string_view url, std::string_view final_url, std::uint32_t redirects, bool was_judged);
  /// Whether the document that was predicted for `url` has described it.
  void judge(std::string_view url, bool was_right);

  /// Adds its rules, and the requests that they have saved.
  void describe(Report& report) const;
  /// Enters its rules in the memory: `trials` are the redirects of a look-up, and `hits` is 0 for a dropped rule.
  void memorize() const;

 private:
  struct Rule {
    std::string before, after;
    std::uint32_t redirects = 0;
    std::uint64_t agreed = 0, disagreed = 0;  ///< Of the look-ups that went the long way.
    std::uint64_t right = 0, wrong = 0;       ///< Of the predictions.
    bool is_remembered = false;

    [[nodiscard]] bool is_dropped() const;
    [[nodiscard]] bool is_verified() const;
  };
  using Rules = std::map<std::string, Rule, std::less<>>;  ///< By prefix.

  /// The rule with the longest prefix of the URL.
  Rules::iterator rule_for(std::string_view url);
  void adopt(std::string_view url, std::string_view final_url, std::uint32_t redirects);

  Memory& memory_;
  Random random_;
  Rules rules_;
};

}  // namespace wend::heuristics
