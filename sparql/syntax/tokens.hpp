#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "sparql/syntax/lexer.hpp"

namespace wend::sparql::syntax {

/// Counts something of which a query may have only so many.
class Quota {
 public:
  Quota(std::size_t limit, std::string_view what) : limit_(limit), what_(what) {}
  /// Throws a Fault at `offset` past the limit.
  void take(std::size_t offset, std::size_t amount = 1);

  std::size_t used = 0;

 private:
  std::size_t limit_;
  std::string_view what_;
};

/// The tokens of a query, with one of look-ahead. Every recursion of the grammar passes through a bracket, so this is
/// where nesting is bounded.
class Tokens {
 public:
  explicit Tokens(std::string_view text);

  [[nodiscard]] const Token& peek() const { return next_; }
  [[nodiscard]] std::size_t offset() const { return next_.offset; }
  Token take();

  [[nodiscard]] bool at(Terminal kind) const { return next_.kind == kind; }
  /// `spelling` is a symbol, or a keyword in any case.
  [[nodiscard]] bool at(std::string_view spelling) const;
  bool accept(std::string_view spelling);
  void expect(std::string_view spelling);

  /// SPARQL 1.1 allows code point escapes anywhere, and 1.2 only in strings and IRIs.
  void allow_escapes_in_names(bool allowed) { escapes_in_names_ = allowed; }
  /// Whether a token was taken that SPARQL 1.1 does not have.
  [[nodiscard]] bool met_1_2_token() const { return met_1_2_token_; }

  /// Throws "expected `what`, but found ...".
  [[noreturn]] void expected(std::string_view what) const;
  [[noreturn]] void fail(std::string message) const;

 private:
  Lexer lexer_;
  Token next_;
  Quota count_, nesting_;
  bool escapes_in_names_ = true;
  bool met_1_2_token_ = false;
};

}  // namespace wend::sparql::syntax
