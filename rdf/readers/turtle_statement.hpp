#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "rdf/readers/plain_statement.hpp"
#include "rdf/readers/serd_parser.hpp"
#include "rdf/readers/syntax.hpp"
#include "rdf/readers/turtle_lexer.hpp"

namespace wend::rdf {

struct TurtleFault {
  const char* place = nullptr;  ///< In the document's text.
  std::string message;
};

/// Reads statements that are given as tokens. Serd gets all but the plain ones, in a spelling that avoids its faults.
class StatementReader {
 public:
  StatementReader(Syntax syntax, Document& document);

  /// `loose` lets prefixed names hold characters that the grammar forbids, and directives be in upper case.
  std::optional<TurtleFault> read(TurtleTokens tokens, bool loose);

 private:
  [[nodiscard]] std::optional<TurtleFault> check(TurtleTokens tokens) const;
  void append_string(std::string_view text, bool loose);
  void append_word(std::string_view text, bool loose);

  Syntax syntax_;
  Document& document_;
  SerdParser parser_;
  PlainStatementReader plain_;
  std::string spelling_;
  std::vector<std::size_t> starts_;  ///< Of each token, in `spelling_`.
};

/// The number of terms outside brackets. A literal with its tag or datatype is one, and so is a bracket with all in it.
std::size_t count_terms(TurtleTokens tokens);

}  // namespace wend::rdf
