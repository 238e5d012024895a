#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace wend::sparql::syntax {

/// Unwinds the parser to `parse_query`, which turns it into an Error.
struct Fault {
  std::size_t offset = 0;
  std::string message;
};

enum class Terminal { end, symbol, keyword, iri, prefixed_name, blank_label, variable, string, language, number };

struct Token {
  Terminal kind = Terminal::end;
  std::size_t offset = 0;
  std::string_view source;    ///< As it is written.
  std::string value;          ///< Without its delimiters, and with escapes replaced.
  std::string_view datatype;  ///< Of a number.
};

/// The value of the whole number after LIMIT or OFFSET. It is capped at 2^63 - 1: no answer has that many rows, and an
/// offset can then be added to a limit without overflow.
std::uint64_t row_count_in(const Token& number);

/// Cuts text into the terminals of the SPARQL grammar. Throws Fault.
class Lexer {
 public:
  explicit Lexer(std::string_view text) : text_(text) {}
  Token next();

 private:
  [[nodiscard]] char byte(std::size_t ahead = 0) const {
    return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0';
  }
  char32_t character(std::size_t& at) const;
  void skip_space();
  Terminal terminal(Token& token);

  enum class Name { variable, prefix, local, label };
  void name(Name kind, std::string& out);
  bool local_escape(std::string& out);
  Terminal word(std::string& out);
  bool iri(std::string& out);
  void string(std::string& out);
  void language(std::string& out);
  bool number(Token& token);
  [[nodiscard]] bool at_less_than_iri() const;
  void symbol(std::string& out);

  std::string_view text_;
  std::size_t at_ = 0;
  std::size_t no_prefix_before_ = 0;  ///< Keeps a long run of keywords from being scanned once for each.
};

}  // namespace wend::sparql::syntax
