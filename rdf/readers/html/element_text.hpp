#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "rdf/readers/html/lexer.hpp"
#include "rdf/readers/html/references.hpp"

namespace wend::rdf::html {

/// Collects the text inside the open elements whose value is their text. They may be nested, and share one buffer.
class ElementText {
 public:
  /// Such an element has opened. Returns the mark at which its text starts.
  std::size_t open() {
    ++open_;
    return text_.size();
  }

  /// Takes a piece of the page's text. It is dropped unless such an element is open.
  void add(const Token& piece, ReferenceDecoder& decoder) {
    if (open_ > 0) text_ += piece.kind == Token::Kind::text ? decoder.text(piece.source) : std::string(piece.source);
  }

  /// The text of an open element, until the next call of `add` or `close`.
  [[nodiscard]] std::string_view since(std::size_t mark) const { return std::string_view(text_).substr(mark); }

  void close() {
    if (--open_ == 0) text_.clear();
  }

 private:
  std::string text_;  ///< Since the start of the outermost open element.
  std::size_t open_ = 0;
};

}  // namespace wend::rdf::html
