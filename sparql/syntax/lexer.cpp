#include "sparql/syntax/lexer.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <cstdint>
#include <limits>

#include "base/ascii.hpp"
#include "base/checkpoint.hpp"
#include "base/text.hpp"
#include "base/unicode.hpp"
#include "rdf/numeral.hpp"
#include "rdf/term.hpp"

namespace wend::sparql::syntax {
namespace {

bool is_one_of(char32_t c, std::string_view set) {
  return c < 0x80 && set.find(static_cast<char>(c)) != std::string_view::npos;
}

bool is_hex(char c) { return std::isxdigit(static_cast<unsigned char>(c)) != 0; }

}  // namespace

std::uint64_t row_count_in(const Token& number) {
  constexpr std::uint64_t largest = std::numeric_limits<std::int64_t>::max();
  std::uint64_t count = largest;
  std::from_chars(number.value.data(), number.value.data() + number.value.size(), count);
  return std::min(count, largest);
}

Token Lexer::next() {
  checkpoint();
  skip_space();
  Token token{.offset = at_};
  token.kind = terminal(token);
  token.source = text_.substr(token.offset, at_ - token.offset);
  return token;
}

/// The character at `at`, which may be written as a code point escape; 0 at the end.
char32_t Lexer::character(std::size_t& at) const {
  if (at >= text_.size()) return 0;
  const std::size_t start = at;
  const char32_t found = next_character(text_, at);
  if (found == not_a_character) throw Fault{start, "this byte is not UTF-8"};
  if (found != '\\' || at == text_.size() || !is_one_of(text_[at], "uU")) return found;

  const std::size_t length = text_[at] == 'u' ? 4 : 8;
  const std::string_view digits = text_.substr(at + 1, length);
  if (digits.size() < length || !std::ranges::all_of(digits, is_hex)) {
    throw Fault{start, "this escape needs " + std::to_string(length) + " hexadecimal digits"};
  }
  std::uint32_t escaped = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), escaped, 16);
  if (!is_scalar_value(escaped)) throw Fault{start, "this escape is not a Unicode character"};
  at += 1 + length;
  return escaped;
}

void Lexer::skip_space() {
  for (;;) {
    at_ = std::min(text_.find_first_not_of(" \t\r\n", at_), text_.size());
    if (byte() != '#') return;
    at_ = std::min(text_.find_first_of("\r\n", at_), text_.size());
  }
}

Terminal Lexer::terminal(Token& token) {
  if (at_ == text_.size()) return Terminal::end;
  const char first = byte();
  if (first == '<' && iri(token.value)) return Terminal::iri;
  if (first == '"' || first == '\'') {
    string(token.value);
    return Terminal::string;
  }
  if (first == '@') {
    language(token.value);
    return Terminal::language;
  }
  if (first == '?' || first == '$') {
    ++at_;
    name(Name::variable, token.value);
    if (!token.value.empty()) return Terminal::variable;
    --at_;
  }
  if (first == '_' && byte(1) == ':') {
    at_ += 2;
    name(Name::label, token.value);
    if (token.value.empty()) throw Fault{token.offset, "a blank node needs a label after '_:'"};
    return Terminal::blank_label;
  }
  if (number(token)) return Terminal::number;
  if (std::size_t ahead = at_; first == ':' || is_pn_chars_base(character(ahead))) return word(token.value);
  symbol(token.value);
  return Terminal::symbol;
}

/// VARNAME, PN_PREFIX, PN_LOCAL, or the label of a blank node. None ends in a dot.
void Lexer::name(Name kind, std::string& out) {
  const std::size_t start = at_;
  std::size_t dots = 0;
  for (;;) {
    if (kind == Name::local && local_escape(out)) {
      dots = 0;
      continue;
    }
    std::size_t after = at_;
    const char32_t c = character(after);
    const bool may_start = is_pn_chars_base(c) || c == '_' || ascii::is_digit(c) || (kind == Name::local && c == ':');
    const bool may_follow = is_combining(c) || (kind != Name::variable && (c == '-' || (c == '.' && byte() == '.')));
    if (!may_start && (at_ == start || !may_follow)) break;
    append_character(out, c);
    dots = c == '.' ? dots + 1 : 0;
    at_ = after;
  }
  at_ -= dots;
  out.resize(out.size() - dots);
}

bool Lexer::local_escape(std::string& out) {
  if (byte() == '%' && is_hex(byte(1)) && is_hex(byte(2))) {
    out += text_.substr(at_, 3);
    at_ += 3;
    return true;
  }
  if (byte() != '\\' || !is_one_of(byte(1), "_~.-!$&'()*+,;=/?#@%")) return false;
  out += byte(1);
  at_ += 2;
  return true;
}

Terminal Lexer::word(std::string& out) {
  const std::size_t start = at_;
  if (start >= no_prefix_before_) {
    if (byte() != ':') name(Name::prefix, out);
    if (byte() == ':') {
      out += text_[at_++];
      name(Name::local, out);
      return Terminal::prefixed_name;
    }
    no_prefix_before_ = at_;
    out.clear();
  }
  for (at_ = start;;) {
    std::size_t after = at_;
    const char32_t c = character(after);
    // Only the names of hash functions have digits: LIMIT10 is two terminals.
    const bool takes_digits =
        ascii::equals_in_any_case(out, "MD") || ascii::equals_in_any_case(out.substr(0, 3), "SHA");
    if (!is_pn_chars_base(c) && c != '_' && !(takes_digits && ascii::is_digit(c))) break;
    append_character(out, c);
    at_ = after;
  }
  if (out.empty()) symbol(out);
  return Terminal::keyword;
}

/// False if the "<" does not start an IRIREF, and so is an operator.
bool Lexer::iri(std::string& out) {
  for (std::size_t at = at_ + 1; at < text_.size();) {
    if (text_[at] == '>') {
      at_ = at + 1;
      return true;
    }
    const char32_t c = character(at);
    if (c <= ' ' || is_one_of(c, "<>\"{}|^`\\")) break;
    append_character(out, c);
  }
  out.clear();
  return false;
}

void Lexer::string(std::string& out) {
  const std::size_t start = at_;
  const std::string_view quote = text_.substr(at_, byte(1) == byte() && byte(2) == byte() ? 3 : 1);
  for (at_ += quote.size(); !text_.substr(at_).starts_with(quote);) {
    if (at_ == text_.size()) throw Fault{start, "this string is never closed"};
    if (quote.size() == 1 && is_one_of(byte(), "\r\n")) {
      throw Fault{start, "this string is not closed on its line; a string of several lines needs three quotes"};
    }
    if (byte() != '\\' || is_one_of(byte(1), "uU")) {
      append_character(out, character(at_));
      continue;
    }
    const std::size_t escape = std::string_view("tbnrf\"'\\").find(byte(1));
    if (escape == std::string_view::npos) throw Fault{at_, R"(unknown escape; a backslash is written as \\)"};
    out += "\t\b\n\r\f\"'\\"[escape];
    at_ += 2;
  }
  at_ += quote.size();
}

void Lexer::language(std::string& out) {
  const std::size_t start = at_++;
  while (ascii::is_letter(byte()) || (!out.empty() && ascii::is_digit(byte()) && out.find('-') != std::string::npos) ||
         (byte() == '-' && (ascii::is_letter(byte(1)) || ascii::is_digit(byte(1))))) {
    out += text_[at_++];
  }
  if (!is_language_tag(out)) throw Fault{start, "expected a language tag such as @en or @pt-BR"};
  if (byte() != '-' || byte(1) != '-' || !ascii::is_letter(byte(2))) return;
  std::size_t length = 2;
  while (ascii::is_letter(byte(length))) ++length;
  if (!rdf::is_direction(text_.substr(at_ + 2, length - 2))) throw Fault{at_, "a base direction is --ltr or --rtl"};
  out += text_.substr(at_, length);
  at_ += length;
}

bool Lexer::number(Token& token) {
  const rdf::Numeral numeral = rdf::numeral_at_start(text_.substr(at_));
  if (numeral.length == 0) return false;
  token.datatype = numeral.datatype;
  token.value = text_.substr(at_, numeral.length);
  at_ += numeral.length;
  return true;
}

/// In `?a<<http://b>`, which SPARQL 1.1 allows, the "<<" is an operator and the start of an IRI.
bool Lexer::at_less_than_iri() const {
  if (byte() != '<' || byte(1) != '<') return false;
  Lexer ahead = *this;
  ++ahead.at_;
  std::string ignored;
  return ahead.iri(ignored) && ahead.byte() != '>';
}

void Lexer::symbol(std::string& out) {
  static constexpr auto long_symbols =
      std::to_array<std::string_view>({"||", "&&", "!=", "<=", ">=", "^^", "<<(", ")>>", "<<", ">>", "{|", "|}"});
  const auto* found =
      std::ranges::find_if(long_symbols, [rest = text_.substr(at_)](auto one) { return rest.starts_with(one); });
  if (found != long_symbols.end() && !at_less_than_iri()) {
    out = *found;
  } else if (is_one_of(byte(), "{}()[].,;*/+-!=<>|^?~")) {
    out = byte();
  } else {
    std::size_t after = at_;
    const char32_t c = character(after);
    const std::string shown = c == 0xA0 ? "no-break space" : "'" + printable(text_.substr(at_, after - at_)) + "'";
    throw Fault{at_, "unexpected " + shown};
  }
  at_ += out.size();
}

}  // namespace wend::sparql::syntax
