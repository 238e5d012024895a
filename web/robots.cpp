#include "web/robots.hpp"

#include <algorithm>

#include "base/ascii.hpp"
#include "base/text.hpp"
#include "web/percent.hpp"

namespace wend::web {
namespace {

/// One spelling for each path, as section 2.2.2 asks. `escaped` are the characters that must not stand for themselves.
std::string comparable_path(std::string_view text, std::string_view escaped) {
  std::string path;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const auto byte = leading_escape(text.substr(i));
    const char c = byte.value_or(text[i]);
    if (byte ? is_unreserved(c) : fits_in_url(c) && escaped.find(c) == std::string_view::npos) {
      path += c;
    } else {
      append_escape(path, c);
    }
    if (byte) i += 2;
  }
  return path;
}

/// In a query, ":" and "/" delimit nothing, and are the same as their escapes.
std::string with_query_escaped(std::string path) {
  for (std::size_t at = path.find('?'); (at = path.find_first_of(":/", at)) != std::string::npos;) {
    path.replace(at, 1, path[at] == ':' ? "%3A" : "%2F");
  }
  return path;
}

/// Each piece between stars is placed as early as it can be, so there is no backtracking.
bool pattern_matches(std::string_view pattern, bool anchored, std::string_view path) {
  std::size_t star = pattern.find('*');
  if (!path.starts_with(pattern.substr(0, star))) return false;
  if (star == std::string_view::npos) return !anchored || path.size() == pattern.size();
  for (path.remove_prefix(star); star != std::string_view::npos;) {
    pattern.remove_prefix(star + 1);
    star = pattern.find('*');
    const std::string_view piece = pattern.substr(0, star);
    if (star == std::string_view::npos && anchored) return path.ends_with(piece);
    const std::size_t at = path.find(piece);
    if (at == std::string_view::npos) return false;
    path.remove_prefix(at + piece.size());
  }
  return true;
}

struct RobotsLine {
  std::string_view key, value;
};

RobotsLine take_robots_line(std::string_view& text) {
  std::string_view line = text.substr(0, text.find_first_of("\r\n"));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  line = line.substr(0, line.find('#'));
  const std::size_t colon = line.find(':');
  if (colon == std::string_view::npos) return {};
  return {ascii::trim(line.substr(0, colon)), ascii::trim(line.substr(colon + 1))};
}

/// "Wend/1.0" names wend; "wendy" does not.
bool names_product(std::string_view value, std::string_view product) {
  const auto ends_token = [](char c) { return !ascii::is_letter(c) && c != '-' && c != '_'; };
  return ascii::equals_in_any_case({value.begin(), std::ranges::find_if(value, ends_token)}, product);
}

}  // namespace

RobotRules RobotRules::parse(std::string_view text, std::string_view product) {
  using ascii::equals_in_any_case;
  // A stray byte in a comment must not cost the rules.
  const Result<std::string> decoded = decode_text(text);
  if (decoded) text = *decoded;
  if (text.starts_with("\xEF\xBB\xBF")) text.remove_prefix(3);

  RobotRules own, general;
  bool named = false, group_is_own = false, group_is_general = false, group_has_rules = false;
  while (!text.empty()) {
    auto [key, value] = take_robots_line(text);
    if (equals_in_any_case(key, "user-agent")) {
      if (group_has_rules) group_is_own = group_is_general = group_has_rules = false;
      if (names_product(value, product)) named = group_is_own = true;
      if (value == "*") group_is_general = true;
    } else if (const bool allow = equals_in_any_case(key, "allow"); allow || equals_in_any_case(key, "disallow")) {
      group_has_rules = true;
      if (value.empty()) continue;
      const bool anchored = value.ends_with('$');
      if (anchored) value.remove_suffix(1);
      const Rule rule{with_query_escaped(comparable_path(value, "$")), anchored, allow};
      if (group_is_own) own.rules_.push_back(rule);
      if (group_is_general) general.rules_.push_back(rule);
    }
  }

  RobotRules chosen = std::move(named ? own : general);
  std::ranges::sort(chosen.rules_, std::greater{}, [](const Rule& rule) {
    return std::pair(rule.pattern.size() + (rule.anchored ? 1 : 0), rule.allow);
  });
  return chosen;
}

bool RobotRules::allows(std::string_view target) const {
  if (target == "/robots.txt") return true;
  const std::string path = comparable_path(target, "*$");
  // A star may hide from a pattern that it has reached the query, so both spellings are tried.
  const std::string escaped = with_query_escaped(path);
  const auto decisive = std::ranges::find_if(rules_, [&](const Rule& rule) {
    return pattern_matches(rule.pattern, rule.anchored, path) ||
           (escaped.size() != path.size() && pattern_matches(rule.pattern, rule.anchored, escaped));
  });
  return decisive == rules_.end() || decisive->allow;
}

std::size_t RobotRules::heap_bytes() const {
  std::size_t bytes = rules_.capacity() * sizeof(Rule);
  for (const Rule& rule : rules_) bytes += rule.pattern.size();
  return bytes;
}

}  // namespace wend::web
