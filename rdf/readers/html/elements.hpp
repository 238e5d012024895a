#pragma once

#include <span>

#include "rdf/readers/document.hpp"
#include "rdf/readers/html/lexer.hpp"

namespace wend::rdf::html {

/// Against the limit on expansion, a byte that a handler keeps until the page ends counts as so many, since it takes
/// memory where a byte that is passed on does not.
inline constexpr std::size_t held_text_weight = 8;

/// Takes the elements of a page in order. Each `open` has its `close`, unless the page nests too deeply.
class ElementHandler {
 public:
  virtual ~ElementHandler() = default;

  virtual void open(const Token& tag) = 0;
  virtual void text(const Token& text) = 0;
  /// `content_end` points to where the element's content ends in the page.
  virtual void close(const char* content_end) = 0;
  /// Gives the triples that had to wait for the whole page.
  virtual void finish() = 0;
};

/// Gives each handler the elements of the page, with the end tags that HTML lets a page leave out.
void walk_elements(Document& document, std::span<ElementHandler* const> handlers);

}  // namespace wend::rdf::html
