#include "sparql/functions/regex.hpp"

#include <re2/re2.h>

#include <algorithm>
#include <vector>

#include "sparql/functions/regex_syntax.hpp"
#include "sparql/limits.hpp"
#include "sparql/unicode.hpp"
#include "sparql/xsd/value.hpp"

namespace wend::sparql::functions {
namespace {

/// Patterns may come from the data, and so be without number.
constexpr std::size_t most_regexes_kept = 64;

std::string cause_of(const RE2& regex) {
  switch (regex.error_code()) {
    case RE2::ErrorBadPerlOp:
      return "it looks ahead or behind, which XPath cannot";
    case RE2::ErrorRepeatSize:
      return "a count in braces must not be past 1000, nor run backward";
    case RE2::ErrorPatternTooLarge:
      return "it is too large";
    default:
      // The rest of the message quotes the translated pattern, which the user has never seen.
      return regex.error().substr(0, regex.error().find(':'));
  }
}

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
      if (!is_digit(next)) return std::nullopt;
      const auto digit = [&] { return static_cast<std::size_t>(text[at] - '0'); };
      std::size_t group = digit();
      for (++at; at < text.size() && is_digit(text[at]) && group * 10 + digit() <= groups; ++at) {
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

Result<Regex> compile_regex(std::string_view pattern, std::string_view flags) {
  const Result<std::string> translated = to_re2_syntax(pattern, flags);
  if (!translated) return failure(translated.error());
  RE2::Options options(RE2::Quiet);
  options.set_max_mem(limits::regex_bytes);
  Regex regex = std::make_shared<const RE2>(*translated, options);
  if (!regex->ok()) return failure(cause_of(*regex));
  return regex;
}

const RE2* Regexes::compiled(rdf::TermView pattern, Arguments flags) {
  if (!xsd::is_simple(pattern) || !std::ranges::all_of(flags, xsd::is_simple)) return nullptr;
  const std::string_view letters = flags.empty() ? "" : flags.front().value;
  if (!std::ranges::all_of(letters, is_letter)) return nullptr;
  key_.assign(letters).append("/").append(pattern.value);
  if (const auto found = known_.find(key_); found != known_.end()) return found->second.get();
  if (known_.size() == most_regexes_kept) known_.clear();
  return (known_[key_] = compile_regex(pattern.value, letters).value_or(nullptr)).get();
}

std::optional<bool> Regexes::matches(Arguments arguments) {
  const RE2* regex = compiled(arguments[1], arguments.subspan(2));
  if (regex == nullptr || !is_string(arguments[0])) return std::nullopt;
  return RE2::PartialMatch(arguments[0].value, *regex);
}

rdf::Term Regexes::replace(Arguments arguments) {
  const RE2* regex = compiled(arguments[1], arguments.subspan(3));
  if (regex == nullptr || !is_string(arguments[0]) || !xsd::is_simple(arguments[2])) return {};
  // XPath makes this an error.
  if (RE2::PartialMatch("", *regex)) return {};
  const int groups = regex->NumberOfCapturingGroups();
  const bool is_verbatim = arguments.size() > 3 && arguments[3].value.find('q') != std::string_view::npos;
  const auto parts = is_verbatim ? std::vector{ReplacementPart{std::string(arguments[2].value)}}
                                 : parse_replacement(arguments[2].value, static_cast<std::size_t>(groups));
  if (!parts) return {};

  const std::string_view text = arguments[0].value;
  std::vector<re2::StringPiece> captured(static_cast<std::size_t>(groups) + 1);
  std::string replaced;
  std::size_t copied = 0;
  for (std::size_t from = 0;
       from <= text.size() && regex->Match(text, from, text.size(), RE2::UNANCHORED, captured.data(), groups + 1);) {
    const auto start = static_cast<std::size_t>(captured[0].data() - text.data());
    replaced += text.substr(copied, start - copied);
    for (const ReplacementPart& part : *parts) {
      replaced += part.text;
      if (part.group) replaced.append(captured[*part.group].begin(), captured[*part.group].end());
      if (replaced.size() > limits::string_bytes) return {};
    }
    copied = start + captured[0].size();
    // `\b` matches without moving on.
    from = captured[0].empty() ? copied + 1 : copied;
  }
  replaced += text.substr(copied);
  return replaced.size() > limits::string_bytes ? rdf::Term{} : string_like(arguments[0], std::move(replaced));
}

}  // namespace wend::sparql::functions
