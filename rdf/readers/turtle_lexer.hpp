#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

namespace wend::rdf {

struct TurtleToken {
  enum class Kind : std::uint8_t {
    end,
    iri,
    string,
    word,         ///< A prefixed name, blank node label, number or keyword.
    at_word,      ///< A language tag, `@prefix`, `@base` or `@version`.
    carets,       ///< `^^`
    punctuation,  ///< One of `.,;[](){}~`, or of `<< >> <<( )>> {| |}`
    unclosed,     ///< An IRI or a string without its end. It takes the rest of its line, but for closing punctuation.
  };

  Kind kind = Kind::end;
  std::string_view text;
  bool is_plain_iri = false;  ///< It is an IRI without an escape or a banned character.

  [[nodiscard]] bool is(char mark) const {
    return kind == Kind::punctuation && text.size() == 1 && text.front() == mark;
  }
  [[nodiscard]] bool is(std::string_view mark) const { return kind == Kind::punctuation && text == mark; }
  /// Whether it is a bracket of any kind but the braces of a graph.
  [[nodiscard]] bool opens() const { return is('[') || is('(') || is("<<") || is("<<(") || is("{|"); }
  [[nodiscard]] bool closes() const { return is(']') || is(')') || is(">>") || is(")>>") || is("|}"); }
  /// Whether it is `PREFIX`, `BASE` or `VERSION`, which start a directive that has no dot.
  [[nodiscard]] bool is_sparql_directive() const;
};

using TurtleTokens = std::span<const TurtleToken>;

/// The number of terms outside brackets. A literal with its tag or datatype is one, and so is a bracket with all in it.
/// Reifiers and annotations are none.
std::size_t count_terms(TurtleTokens tokens);

/// Finds where the tokens of Turtle and its relatives start and end, in linear time on any text. What is inside a
/// token is for TurtleTerms to judge.
class TurtleLexer {
 public:
  explicit TurtleLexer(std::string_view text) : text_(text) {}

  TurtleToken next();

  /// Goes back to `place`. From there on, a prefixed name takes in the brackets, apostrophes, commas and dots that
  /// careless writers leave unescaped, as in `dbr:St._Mary's_(Paris,_Texas)`.
  void loosen_from(const char* place);
  [[nodiscard]] bool loose() const { return loose_; }

 private:
  [[nodiscard]] char at(std::size_t i) const { return i < text_.size() ? text_[i] : '\n'; }
  void skip_space();
  TurtleToken take(TurtleToken::Kind kind, std::size_t end);
  TurtleToken take_punctuation();
  TurtleToken take_word();
  TurtleToken take_iri();
  TurtleToken take_string();
  TurtleToken take_unclosed();
  [[nodiscard]] std::size_t end_of_word(std::size_t i) const;
  [[nodiscard]] std::size_t end_of_loose_name(std::size_t i) const;
  [[nodiscard]] bool continues_loose_name(std::size_t i) const;
  [[nodiscard]] std::size_t without_final_dots(std::size_t end) const;

  std::string_view text_;
  std::size_t position_ = 0;
  bool loose_ = false;
};

}  // namespace wend::rdf
