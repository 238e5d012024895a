#include "sparql/functions/regex.hpp"

#include <algorithm>
#include <vector>

#include "base/ascii.hpp"
#include "base/unicode.hpp"
#include "sparql/limits.hpp"
#include "sparql/xsd/value.hpp"

namespace wend::sparql::functions {
namespace {

/// Patterns may come from the data, and so be without number.
constexpr std::size_t most_regexes_kept = 64;

/// Some text, then perhaps what a group has captured.
struct ReplacementPart {
  std::string text;
  std::optional<std::size_t> group;
};

/// Empty if a `\` or a `$` is misused.
std::optional<std::vector<ReplacementPart>> parse_replacement(std::string_view text, std::size_t groups) {
  std::vector<ReplacementPart> parts(1);
  for (std::size_t at = 0; at < text.size();) {
    const char c = text[at++];
    const char next = at < text.size() ? text[at] : '\0';
    if (c == '\\') {
      if (next != '\\' && next != '$') return std::nullopt;
      parts.back().text += text[at++];
    } else if (c == '$') {
      if (!ascii::is_digit(next)) return std::nullopt;
      const auto digit = [&] { return static_cast<std::size_t>(text[at] - '0'); };
      std::size_t group = digit();
      for (++at; at < text.size() && ascii::is_digit(text[at]) && group * 10 + digit() <= groups; ++at) {
        group = group * 10 + digit();
      }
      if (group <= groups) parts.back().group = group;
      parts.emplace_back();
    } else {
      parts.back().text += c;
    }
  }
  return parts;
}

}  // namespace

Matcher* Regexes::compiled(rdf::TermView pattern, Arguments flags) {
  if (!xsd::is_simple(pattern) || !std::ranges::all_of(flags, xsd::is_simple)) return nullptr;
  const std::string_view letters = flags.empty() ? "" : flags.front().value;
  if (!std::ranges::all_of(letters, ascii::is_letter)) return nullptr;
  key_.assign(letters).append("/").append(pattern.value);
  if (const auto found = known_.find(key_); found != known_.end()) return found->second.get();
  if (known_.size() == most_regexes_kept) known_.clear();
  return (known_[key_] = compile_regex(pattern.value, letters).value_or(nullptr)).get();
}

std::optional<bool> Regexes::matches(Arguments arguments) {
  Matcher* matcher = compiled(arguments[1], arguments.subspan(2));
  if (matcher == nullptr || !is_string(arguments[0])) return std::nullopt;
  return matcher->find(arguments[0].value, 0, {});
}

rdf::Term Regexes::replace(Arguments arguments) {
  Matcher* matcher = compiled(arguments[1], arguments.subspan(3));
  if (matcher == nullptr || !is_string(arguments[0]) || !xsd::is_simple(arguments[2])) return {};
  // XPath makes a pattern that matches the empty string an error.
  if (matcher->find("", 0, {})) return {};
  const bool is_verbatim = arguments.size() > 3 && arguments[3].value.find('q') != std::string_view::npos;
  const auto parts = is_verbatim ? std::vector{ReplacementPart{std::string(arguments[2].value)}}
                                 : parse_replacement(arguments[2].value, matcher->groups());
  if (!parts) return {};

  const std::string_view text = arguments[0].value;
  std::vector<std::string_view> captured(matcher->groups() + 1);
  std::string replaced;
  std::size_t copied = 0;
  for (std::size_t from = 0; matcher->find(text, from, captured);) {
    const auto start = static_cast<std::size_t>(captured[0].data() - text.data());
    replaced += text.substr(copied, start - copied);
    for (const ReplacementPart& part : *parts) {
      replaced.append(part.text).append(part.group ? captured[*part.group] : "");
      limits::check_string_size(replaced.size());
    }
    from = copied = start + captured[0].size();
    if (from == text.size()) break;
    // `\b` matches without moving on.
    if (captured[0].empty()) next_character(text, from);
  }
  replaced += text.substr(copied);
  limits::check_string_size(replaced.size());
  return string_like(arguments[0], std::move(replaced));
}

}  // namespace wend::sparql::functions
