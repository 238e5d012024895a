#include "sparql/syntax/tokens.hpp"

#include <fmt/core.h>

#include <utility>

#include "base/ascii.hpp"
#include "base/text.hpp"
#include "base/unicode.hpp"
#include "sparql/limits.hpp"

namespace wend::sparql::syntax {

void Quota::take(std::size_t offset, std::size_t amount) {
  used += amount;
  if (used > limit_) throw Fault{offset, fmt::format("the query is past the limit of {} {}", limit_, what_)};
}

Tokens::Tokens(std::string_view text)
    : lexer_(text),
      next_(lexer_.next()),
      count_(limits::tokens, "tokens"),
      nesting_(limits::nesting, "levels of nesting") {}

Token Tokens::take() {
  count_.take(offset());
  if (at(Terminal::symbol)) {
    const bool is_new_opener = at("<<") || at("<<(") || at("{|");
    if (at("(") || at("[") || at("{") || is_new_opener) nesting_.take(offset());
    if (at(")") || at("]") || at("}") || at(">>") || at(")>>") || at("|}")) --nesting_.used;
    met_1_2_token_ = met_1_2_token_ || is_new_opener || at("~");
  } else if (at(Terminal::language)) {
    met_1_2_token_ = met_1_2_token_ || next_.value.find("--") != std::string::npos;
  } else if (!escapes_in_names_ && !at(Terminal::string) && !at(Terminal::iri)) {
    if (next_.source.find("\\u") != std::string_view::npos || next_.source.find("\\U") != std::string_view::npos) {
      fail("in SPARQL 1.2 a code point escape may stand only in a string or between '<' and '>'");
    }
  }
  return std::exchange(next_, lexer_.next());
}

bool Tokens::at(std::string_view spelling) const {
  if (next_.value.size() != spelling.size()) return false;
  if (at(Terminal::symbol)) return next_.value == spelling;
  return at(Terminal::keyword) &&
         (spelling == "a" ? next_.value == "a" : ascii::equals_in_any_case(next_.value, spelling));
}

bool Tokens::accept(std::string_view spelling) {
  if (!at(spelling)) return false;
  take();
  return true;
}

void Tokens::expect(std::string_view spelling) {
  if (!accept(spelling))
    expected(ascii::is_letter(spelling.front()) ? std::string(spelling) : fmt::format("'{}'", spelling));
}

void Tokens::expected(std::string_view what) const {
  if (at(Terminal::end)) fail(fmt::format("expected {}, but the query ends here", what));
  const std::string_view rest = skip_characters(next_.source, 40);
  const std::string_view shown = next_.source.substr(0, next_.source.size() - rest.size());
  const std::string_view hint = at("<") ? "; an IRI ends with '>', and holds no space and none of <\"{}|^`\\" : "";
  fail(fmt::format("expected {}, but found '{}{}'{}", what, printable(shown), rest.empty() ? "" : "...", hint));
}

void Tokens::fail(std::string message) const { throw Fault{offset(), std::move(message)}; }

}  // namespace wend::sparql::syntax
