#include "sparql/functions/regex_syntax.hpp"

#include <fmt/core.h>
#include <unicode/uniset.h>
#include <unicode/unistr.h>
#include <unicode/uset.h>

#include <optional>

#include "base/ascii.hpp"
#include "base/unicode.hpp"
#include "sparql/limits.hpp"

namespace wend::sparql::functions {
namespace {

using CharacterSet = icu::UnicodeSet;

/// From a pattern in the syntax of ICU. Throws an Error if that is not valid.
CharacterSet character_set(const std::string& pattern) {
  UErrorCode status = U_ZERO_ERROR;
  CharacterSet set(icu::UnicodeString::fromUTF8(pattern), status);
  if (U_FAILURE(status) != 0) throw Error{"it names an unknown class of characters"};
  return set;
}

/// What `\d` and its like stand for, by their letter in lower case.
std::optional<CharacterSet> escaped_class(char32_t letter) {
  switch (letter) {
    case 'd':
      return character_set("[:Nd:]");
    case 's':
      return character_set(R"([\u0020\t\n\r])");
    case 'w':
      return character_set("[[:L:][:M:][:N:][:S:]]");
    case 'i':
      return character_set(R"([[:L:][:Nl:]_\:])");
    case 'c':
      return character_set(R"([[:L:][:M:][:Nl:][:Nd:]_\:.\-\u00B7])");
    default:
      return std::nullopt;
  }
}

/// Spells every class out as ranges, since RE2 has no subtraction, no blocks, and only ASCII in `\d` and `\w`.
class RegexTranslator {
 public:
  RegexTranslator(std::string_view pattern, std::string_view flags) : text_(pattern), flags_(flags) {}

  /// Throws an Error.
  TranslatedRegex translate() && {
    if (flags_.find_first_not_of("smixq") != std::string_view::npos) throw Error{"the flags are s, m, i, x and q"};
    if (has_flag('i')) out_ += "(?i)";
    if (has_flag('m')) out_ += "(?m)";
    while (at_ < text_.size()) {
      atom();
      if (out_.size() > limits::regex_bytes / 8) throw regex_too_large();
    }
    return {std::move(out_), refers_back_};
  }

 private:
  [[nodiscard]] bool has_flag(char flag) const { return flags_.find(flag) != std::string_view::npos; }
  [[nodiscard]] bool at(std::string_view text) const { return text_.substr(at_).starts_with(text); }

  bool accept(std::string_view text) {
    const bool is_next = at(text);
    if (is_next) at_ += text.size();
    return is_next;
  }

  char32_t take() {
    const char32_t c = at_ < text_.size() ? next_character(text_, at_) : not_a_character;
    if (c == not_a_character) throw Error{"it ends too soon"};
    return c;
  }

  void atom() {
    if (has_flag('q')) return write_character(take());
    if (const std::optional<CharacterSet> set = class_escape()) return write_set(*set);
    if (accept("[")) return write_set(class_expression(0));
    const bool is_back_reference = at("\\") && at_ + 1 < text_.size() && ascii::is_digit(text_[at_ + 1]) && !at("\\0");
    refers_back_ = refers_back_ || is_back_reference;
    if (is_back_reference || at("\\b") || at("\\B")) {
      out_ += text_.substr(std::exchange(at_, at_ + 2), 2);
    } else if (at("\\")) {
      write_character(single_character());
    } else if (!has_flag('m') && accept("$")) {
      out_ += "\\z";
    } else if (accept(".")) {
      out_ += has_flag('s') ? "(?s:.)" : R"([^\n\r])";
    } else if (has_flag('x') && ascii::trim(text_.substr(at_, 1)).empty()) {
      ++at_;
    } else {
      append_character(out_, take());
    }
  }

  char32_t single_character() {
    if (!accept("\\")) return take();
    const char32_t c = take();
    if (c == 'n' || c == 'r' || c == 't') return c == 'n' ? '\n' : c == 'r' ? '\r' : '\t';
    if (ascii::is_letter(c) || ascii::is_digit(c))
      throw Error{fmt::format("\\{} is no escape of XPath", static_cast<char>(c))};
    return c;
  }

  std::optional<CharacterSet> class_escape() {
    if (!at("\\") || at_ + 1 == text_.size() || !ascii::is_letter(text_[at_ + 1])) return std::nullopt;
    const char letter = text_[at_ + 1];
    const auto lower = static_cast<char>(letter | 0x20);
    std::optional<CharacterSet> set = escaped_class(lower);
    if (!set && lower != 'p') return std::nullopt;
    at_ += 2;
    if (!set) set = property();
    if (letter != lower) set->complement();
    return set;
  }

  /// `{Lu}` or `{IsBasicLatin}`.
  CharacterSet property() {
    std::string name;
    if (!accept("{")) throw Error{"\\p needs a name in braces"};
    while (!accept("}")) {
      const char32_t c = take();
      if (!ascii::is_letter(c) && !ascii::is_digit(c) && c != '-') throw Error{"\\p needs a name in braces"};
      name += static_cast<char>(c);
    }
    return character_set("\\p{" + (name.starts_with("Is") ? "Block=" + name.substr(2) : name) + "}");
  }

  /// What follows a `[`.
  CharacterSet class_expression(std::size_t depth) {
    if (depth == limits::nesting)
      throw Error{"its classes nest deeper than the limit of " + std::to_string(limits::nesting)};
    const bool is_negated = accept("^");
    CharacterSet set;
    do {
      set.addAll(class_part());
    } while (!at("]") && !at("-["));
    if (has_flag('i')) set.closeOver(USET_CASE_INSENSITIVE).removeAllStrings();
    if (is_negated) set.complement();
    if (accept("-[")) set.removeAll(class_expression(depth + 1));
    if (!accept("]")) throw Error{"a subtraction must end its class"};
    return set;
  }

  CharacterSet class_part() {
    if (std::optional<CharacterSet> set = class_escape()) return *set;
    const char32_t first = single_character();
    const char32_t last = !at("-]") && !at("-[") && accept("-") ? single_character() : first;
    if (last < first) throw Error{"a range of characters runs backward"};
    return {static_cast<UChar32>(first), static_cast<UChar32>(last)};
  }

  void write_character(char32_t c) { out_ += fmt::format("\\x{{{:X}}}", static_cast<std::uint32_t>(c)); }

  void write_set(const CharacterSet& set) {
    // The set has had its cases folded already.
    out_ += has_flag('i') ? "(?-i:[" : "(?:[";
    if (set.getRangeCount() == 0) out_ += R"(^\x00-\x{10FFFF})";
    for (std::int32_t i = 0; i < set.getRangeCount(); ++i) {
      out_ += fmt::format("\\x{{{:X}}}-\\x{{{:X}}}", set.getRangeStart(i), set.getRangeEnd(i));
    }
    out_ += "])";
  }

  std::string_view text_, flags_;
  std::size_t at_ = 0;
  std::string out_;
  bool refers_back_ = false;
};

}  // namespace

Result<TranslatedRegex> translate_regex(std::string_view pattern, std::string_view flags) {
  try {
    return RegexTranslator(pattern, flags).translate();
  } catch (const Error& error) {
    return failure(error);
  }
}

Error regex_too_large() {
  return {"it is larger than the limit of " + std::to_string(limits::regex_bytes >> 20) + " MiB"};
}

}  // namespace wend::sparql::functions
