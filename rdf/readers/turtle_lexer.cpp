#include "rdf/readers/turtle_lexer.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "base/ascii.hpp"
#include "rdf/iri.hpp"
#include "rdf/numeral.hpp"

namespace wend::rdf {
namespace {

constexpr std::array<bool, 256> word_enders = [] {
  std::array<bool, 256> enders{};
  for (const char c : std::string_view(" \t\r\n<\"'#,;[](){}>|~+")) enders[static_cast<unsigned char>(c)] = true;
  return enders;
}();

/// Whether the text, or what follows its dot, starts as no number does.
bool starts_name(std::string_view text) {
  if (text.starts_with('.')) text.remove_prefix(1);
  return !text.empty() && static_cast<unsigned char>(text.front()) > '9';
}

}  // namespace

bool TurtleToken::is_sparql_directive() const {
  return kind == Kind::word && (ascii::equals_in_any_case(text, "prefix") || ascii::equals_in_any_case(text, "base") ||
                                ascii::equals_in_any_case(text, "version"));
}

std::size_t count_terms(TurtleTokens tokens) {
  using enum TurtleToken::Kind;
  std::size_t terms = 0;
  std::size_t depth = 0;
  bool belongs_to_last = false;
  for (const TurtleToken& token : tokens) {
    const bool starts_term =
        token.kind == punctuation ? token.opens() && !token.is("{|") : token.kind != at_word && token.kind != carets;
    if (depth == 0 && starts_term && !belongs_to_last) ++terms;
    if (token.opens()) ++depth;
    if (token.closes() && depth > 0) --depth;
    belongs_to_last = token.kind == carets || token.is('~');
  }
  return terms;
}

TurtleToken TurtleLexer::next() {
  using enum TurtleToken::Kind;
  if (at(position_) == ' ') ++position_;
  if (at(position_) <= '#' && at(position_) != '"') skip_space();
  if (position_ == text_.size()) return take(end, position_);
  const char first = text_[position_];
  if (first == '<' && at(position_ + 1) != '<') return take_iri();
  if (first == '"' || first == '\'') return take_string();
  if (first == ';' || first == ',') return take(punctuation, position_ + 1);
  if (first == '^' && at(position_ + 1) == '^') return take(carets, position_ + 2);
  if ((word_enders[static_cast<unsigned char>(first)] && first != '+') ||
      (first == '.' && !ascii::is_digit(at(position_ + 1)))) {
    return take_punctuation();
  }
  if (first != '@') return take_word();
  std::size_t stop = position_ + 1;
  while (ascii::is_alphanumeric(at(stop)) || at(stop) == '-') ++stop;
  return take(at_word, stop);
}

void TurtleLexer::loosen_from(const char* place) {
  position_ = static_cast<std::size_t>(place - text_.data());
  loose_ = true;
}

void TurtleLexer::skip_space() {
  for (; position_ < text_.size(); ++position_) {
    if (text_[position_] == '#') {
      while (at(position_ + 1) != '\n' && at(position_ + 1) != '\r') ++position_;
    } else if (!ascii::is_space(text_[position_])) {
      return;
    }
  }
}

TurtleToken TurtleLexer::take(TurtleToken::Kind kind, std::size_t end) {
  const std::size_t start = std::exchange(position_, std::min(end, text_.size()));
  return {kind, {text_.data() + start, position_ - start}};
}

TurtleToken TurtleLexer::take_punctuation() {
  const char first = text_[position_];
  const char second = at(position_ + 1);
  std::size_t length = 1;
  if (first == '<') length = at(position_ + 2) == '(' ? 3 : 2;
  if (first == ')' && second == '>' && at(position_ + 2) == '>') length = 3;
  if ((first == '>' && second == '>') || (first == '{' && second == '|') || (first == '|' && second == '}')) length = 2;
  return take(TurtleToken::Kind::punctuation, position_ + length);
}

TurtleToken TurtleLexer::take_word() {
  const bool may_be_number = text_[position_] <= '9' && text_[position_] >= '+';
  std::size_t stop = end_of_word(position_);
  while (may_be_number && at(stop) == '+') stop = end_of_word(stop + 1);
  const std::string_view word{text_.data() + position_, stop - position_};
  const bool is_label = word.starts_with("_:");
  const std::size_t colon =
      loose_ || is_label || may_be_number ? word.find(':', is_label ? 2 : 0) : std::string_view::npos;
  if (colon == std::string_view::npos) return take(TurtleToken::Kind::word, without_final_dots(stop));
  // A prefixed name may follow a label or a number with no space between.
  const std::size_t length = is_label ? colon : numeral_at_start(word).length;
  if (length > 0 && starts_name(word.substr(length)))
    return take(TurtleToken::Kind::word, without_final_dots(position_ + length));
  return take(TurtleToken::Kind::word, loose_ ? end_of_loose_name(stop) : without_final_dots(stop));
}

TurtleToken TurtleLexer::take_iri() {
  const std::size_t banned = position_ + 1 + length_before_banned({text_.begin() + position_ + 1, text_.end()});
  if (at(banned) == '>') {
    TurtleToken token = take(TurtleToken::Kind::iri, banned + 1);
    token.is_plain_iri = true;
    return token;
  }
  // Looking in steps lets memchr do the work, and keeps a text without any `>` from being searched again and again.
  constexpr std::size_t step = 256;
  for (std::size_t from = position_ + 1; from < text_.size(); from += step) {
    const std::string_view window(text_.data() + from, std::min(step, text_.size() - from));
    const std::string_view inside = window.substr(0, window.find('>'));
    if (inside.find('\n') != std::string_view::npos) break;
    if (inside.size() < window.size()) return take(TurtleToken::Kind::iri, from + inside.size() + 1);
  }
  return take_unclosed();
}

TurtleToken TurtleLexer::take_string() {
  const char mark = text_[position_];
  const auto three_at = [&](std::size_t i) { return at(i) == mark && at(i + 1) == mark && at(i + 2) == mark; };
  const bool is_long = three_at(position_);
  const std::size_t marks = is_long ? 3 : 1;
  for (std::size_t i = position_ + marks; i < text_.size(); ++i) {
    const char c = text_[i];
    if (c > '\\') continue;
    if (c == mark && (!is_long || three_at(i))) return take(TurtleToken::Kind::string, i + marks);
    if (c == '\n' && !is_long) break;
    if (c == '\\' && at(i + 1) != '\n') ++i;
  }
  return take_unclosed();
}

TurtleToken TurtleLexer::take_unclosed() {
  const std::string_view line = ascii::trim(text_.substr(position_, text_.find('\n', position_) - position_));
  const bool punctuated = line.ends_with('.') || line.ends_with(';') || line.ends_with(',');
  return take(TurtleToken::Kind::unclosed, position_ + line.size() - (punctuated ? 1 : 0));
}

std::size_t TurtleLexer::end_of_word(std::size_t i) const {
  for (; i < text_.size() && !word_enders[static_cast<unsigned char>(text_[i])]; ++i) {
    if (text_[i] == '\\' && !ascii::is_space(at(i + 1))) ++i;
  }
  return i;
}

std::size_t TurtleLexer::end_of_loose_name(std::size_t i) const {
  for (std::size_t open = 0;; i = end_of_word(i + 1)) {
    if (at(i) == '(' && at(i - 1) == '_') {
      ++open;
    } else if (at(i) == ')' && open > 0) {
      --open;
    } else if (!continues_loose_name(i)) {
      break;
    }
  }
  const bool punctuation_follows = at(i) == ' ' && (at(i + 1) == ',' || at(i + 1) == ';' || at(i + 1) == '.');
  return punctuation_follows ? i : without_final_dots(i);
}

bool TurtleLexer::continues_loose_name(std::size_t i) const {
  if (at(i) == ',') return at(i + 1) == '_' && at(i + 2) != ':';
  if (at(i) == '|') return at(i + 1) != '}';
  if (at(i) != '~') return at(i) == '\'' || at(i) == '+';
  // Unless it is the mark before a reifier.
  const std::string_view next = text_.substr(i + 1, end_of_word(i + 1) - (i + 1));
  return at(i + 1) != '<' && at(i + 1) != '{' && next.find(':') == std::string_view::npos;
}

std::size_t TurtleLexer::without_final_dots(std::size_t end) const {
  while (end > position_ + 1 && text_[end - 1] == '.' && text_[end - 2] != '\\') --end;
  return end;
}

}  // namespace wend::rdf
