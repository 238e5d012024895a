#include "heuristics/redirect_rules.hpp"

#include <algorithm>

namespace wend::heuristics {

namespace {

constexpr std::size_t most_rules = 256;

/// Where the path of a URL starts, after its first slash.
std::size_t path_start(std::string_view url) {
  return std::min(url.find('/', url.find("://") + 3), url.size() - 1) + 1;
}

std::string redirect_key(std::string_view prefix) { return "redirect " + std::string(prefix); }

}  // namespace

bool RedirectRules::Rule::is_dropped() const {
  // A wrong prediction costs one request. One that a check refutes might have gone unnoticed, so it weighs more.
  return (wrong > 3 && wrong > right / 2) || (disagreed > 1 && disagreed > agreed / 4);
}

bool RedirectRules::Rule::is_verified() const {
  constexpr std::uint64_t least_agreed = 3;
  return agreed >= (is_remembered ? 1 : least_agreed) && !is_dropped();
}

std::optional<std::string> RedirectRules::predict(std::string_view url) {
  constexpr double checked_share = 0.02;
  const auto entry = rule_for(url);
  if (entry == rules_.end() || !entry->second.is_verified() || random_.with_chance(checked_share)) return std::nullopt;
  const auto& [prefix, rule] = *entry;
  return rule.before + std::string(url.substr(prefix.size())) + rule.after;
}

void RedirectRules::observe(std::string_view url, std::string_view final_url, std::uint32_t redirects,
                            bool was_judged) {
  if (const auto entry = rule_for(url); entry != rules_.end()) {
    auto& [prefix, rule] = *entry;
    if (final_url == rule.before + std::string(url.substr(prefix.size())) + rule.after) return void(++rule.agreed);
    // Another kind of resource under the same prefix may have a rule of its own.
    const std::size_t rules = rules_.size();
    const bool was_tried = rule.is_verified() || rule.is_dropped();
    if (!was_tried && redirects > 0) rules_.erase(entry);
    if (redirects > 0) adopt(url, final_url, redirects);
    if (was_tried && !was_judged && rules_.size() == rules) ++rule.disagreed;
  } else if (redirects > 0) {
    adopt(url, final_url, redirects);
  }
}

void RedirectRules::adopt(std::string_view url, std::string_view final_url, std::uint32_t redirects) {
  // The name is the longest end of the path that the final URL has too.
  for (std::size_t start = path_start(url); start < url.size() && rules_.size() < most_rules;
       start = std::min(url.find('/', start), url.size()) + 1) {
    const std::string_view name = url.substr(start);
    const std::size_t at = final_url.rfind(name);
    if (at == final_url.npos || at < path_start(final_url)) continue;
    Rule rule{std::string(final_url.substr(0, at)), std::string(final_url.substr(at + name.size())), redirects, 1};
    const auto fact = memory_.recall(redirect_key(url.substr(0, start)));
    rule.is_remembered = fact && fact->hits > 0 && fact->text == rule.before + " " + rule.after;
    rules_.try_emplace(std::string(url.substr(0, start)), std::move(rule));
    return;
  }
}

void RedirectRules::judge(std::string_view url, bool was_right) {
  if (const auto entry = rule_for(url); entry != rules_.end())
    ++(was_right ? entry->second.right : entry->second.wrong);
}

RedirectRules::Rules::iterator RedirectRules::rule_for(std::string_view url) {
  if (rules_.empty()) return rules_.end();
  for (std::size_t end = url.size() - 1; end >= path_start(url); --end) {
    if (url[end - 1] != '/') continue;
    if (const auto entry = rules_.find(url.substr(0, end)); entry != rules_.end()) return entry;
  }
  return rules_.end();
}

void RedirectRules::describe(Report& report) const {
  for (const auto& [prefix, rule] : rules_) {
    if (!rule.is_verified() && !rule.is_dropped()) continue;
    report.hypotheses.push_back(
        {"redirects", prefix + "* -> " + rule.before + "*" + rule.after, rule.is_dropped() ? "refuted" : "verified",
         rule.agreed + rule.disagreed + rule.right + rule.wrong, rule.agreed + rule.right, rule.is_remembered});
    report.redirects_bypassed += rule.right * rule.redirects;
  }
}

void RedirectRules::memorize() const {
  for (const auto& [prefix, rule] : rules_) {
    if (!rule.is_dropped() && (!rule.is_verified() || rule.is_remembered)) continue;
    memory_.learn({redirect_key(prefix), rule.redirects, rule.is_dropped() ? 0U : 1U, rule.before + " " + rule.after});
  }
}

}  // namespace wend::heuristics
