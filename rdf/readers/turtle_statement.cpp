#include "rdf/readers/turtle_statement.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "base/ascii.hpp"
#include "rdf/readers/limits.hpp"

namespace wend::rdf {
namespace {

/// N-Triples goes through the reader for N-Quads, since Serd's own for it lets much of Turtle pass.
SerdSyntax serd_syntax(Syntax syntax) {
  if (syntax == Syntax::turtle) return SERD_TURTLE;
  return syntax == Syntax::trig ? SERD_TRIG : SERD_NQUADS;
}

/// Whether Serd would take this relative IRI for a keyword.
bool spells_keyword(std::string_view iri) {
  return ascii::equals_in_any_case(iri, "<base>") || ascii::equals_in_any_case(iri, "<graph>") ||
         ascii::equals_in_any_case(iri, "<prefix>");
}

/// The UTF-16 code unit of the `\uXXXX` that the text starts with, or 0.
unsigned escaped_unit(std::string_view text) {
  unsigned unit = 0;
  if (text.size() < 6 || !text.starts_with("\\u")) return 0;
  return std::from_chars(text.data() + 2, text.data() + 6, unit, 16).ptr == text.data() + 6 ? unit : 0;
}

/// The character that an escaped surrogate pair at the start of the text stands for, or 0.
unsigned escaped_pair(std::string_view text) {
  const unsigned high = escaped_unit(text) - 0xD800;
  if (high >= 0x400) return 0;
  const unsigned low = escaped_unit(text.substr(6)) - 0xDC00;
  return low < 0x400 ? 0x10000 + high * 0x400 + low : 0;
}

}  // namespace

StatementReader::StatementReader(Syntax syntax, Document& document)
    : syntax_(syntax),
      document_(document),
      parser_(serd_syntax(syntax), document),
      plain_(serd_syntax(syntax) != SERD_NQUADS, parser_, document) {}

std::optional<TurtleFault> StatementReader::read(TurtleTokens tokens, bool loose) {
  using enum TurtleToken::Kind;
  if (plain_.read(tokens)) return std::nullopt;
  if (auto fault = check(tokens)) return fault;
  spelling_.clear();
  starts_.clear();
  TurtleToken::Kind previous = carets;
  for (const TurtleToken& token : tokens) {
    // Serd takes no space inside a literal, and misreads a number or a name that touches the final dot.
    const bool in_literal =
        previous == carets || (previous == string && (token.kind == at_word || token.kind == carets));
    if (!in_literal) spelling_ += ' ';
    starts_.push_back(spelling_.size());
    if (token.kind == string) {
      append_string(token.text, loose);
    } else if (token.kind == word) {
      append_word(token.text, loose);
    } else if (token.kind == iri && serd_syntax(syntax_) != SERD_NQUADS && spells_keyword(token.text)) {
      spelling_.append("<./").append(token.text.substr(1));
    } else if (token.kind == at_word && loose) {
      spelling_ += ascii::to_lower(token.text);
    } else {
      spelling_ += token.text;
    }
    if (!document_.spend(spelling_.size() - starts_.back())) return std::nullopt;
    previous = token.kind;
  }
  auto fault = spelling_.find('\0') == std::string::npos
                   ? parser_.parse(spelling_)
                   : SerdParser::Fault{spelling_.find('\0'), "unexpected zero byte"};
  if (!fault) return std::nullopt;
  const auto index = static_cast<std::size_t>(std::ranges::upper_bound(starts_, fault->offset) - starts_.begin());
  return TurtleFault{place_of(tokens[index - 1].text), std::move(fault->message)};
}

std::optional<TurtleFault> StatementReader::check(TurtleTokens tokens) const {
  std::size_t depth = 0;
  for (const TurtleToken& token : tokens) {
    if (token.kind == TurtleToken::Kind::unclosed) {
      return TurtleFault{place_of(token.text),
                         token.text.front() == '<' ? "the IRI has no end" : "the string has no end"};
    }
    if (token.closes() && depth > 0) --depth;
    // Serd's parser is recursive.
    if (token.opens() && ++depth > limits::nesting) {
      return TurtleFault{place_of(token.text), too_deep()};
    }
  }
  if (syntax_ == Syntax::ntriples && count_terms(tokens) > 3) {
    return TurtleFault{place_of(tokens.front().text), "a triple has more than three terms"};
  }
  return std::nullopt;
}

void StatementReader::append_string(std::string_view text, bool loose) {
  const bool is_long = text.size() >= 6 && text[1] == text[0];
  if (!is_long && !loose && text.find('\0') == std::string_view::npos) {
    spelling_ += text;
    return;
  }
  const std::size_t marks = is_long ? 3 : 1;
  const std::string_view inside = text.substr(marks, text.size() - 2 * marks);
  spelling_ += text.substr(0, marks);
  for (std::size_t i = 0; i < inside.size(); ++i) {
    const char c = inside[i];
    if (const unsigned character = loose && c == '\\' ? escaped_pair(inside.substr(i)) : 0) {
      spelling_ += fmt::format("\\U{:08X}", character);
      i += 11;
    } else if (c == '\\') {
      spelling_ += inside.substr(i++, 2);
    } else if (c == '\0' || c == '\n' || c == text[0]) {  // Serd misreads an escape that follows a bare quote.
      ascii::append_hex(spelling_ += "\\u00", c);
    } else {
      spelling_ += c;
    }
  }
  spelling_ += text.substr(0, marks);
}

void StatementReader::append_word(std::string_view text, bool loose) {
  // Serd turns the label b1 into B1, and takes the labels base, graph and prefix for keywords. With its first letter
  // doubled, no label is one of those, and different labels stay different.
  if (text.starts_with("_:") && text.find_first_of("bBgGpP") == 2) {
    spelling_.append(text.substr(0, 3)).append(text.substr(2));
    return;
  }
  const std::size_t colon = loose && text.front() != '_' ? text.find(':') : std::string_view::npos;
  if (colon == std::string_view::npos || is_regular_local_name(text.substr(colon + 1))) {
    spelling_ += text;
    return;
  }
  const std::string* iri = parser_.find_namespace(text.substr(0, colon));
  if (iri == nullptr) {
    spelling_ += text.substr(0, colon + 1);  // Enough to have the prefix reported as undefined.
    return;
  }
  std::string whole = *iri;
  std::ranges::remove_copy(text.substr(colon + 1), std::back_inserter(whole), '\\');
  append_ntriples(spelling_, TermView::iri(whole));
}

std::size_t count_terms(TurtleTokens tokens) {
  using enum TurtleToken::Kind;
  std::size_t terms = 0;
  std::size_t depth = 0;
  bool is_datatype = false;
  for (const TurtleToken& token : tokens) {
    const bool starts_term = token.kind == punctuation ? token.opens() : token.kind != at_word && token.kind != carets;
    if (depth == 0 && starts_term && !is_datatype) ++terms;
    if (token.opens()) ++depth;
    if (token.closes() && depth > 0) --depth;
    is_datatype = token.kind == carets;
  }
  return terms;
}

}  // namespace wend::rdf
