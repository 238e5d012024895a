#include "rdf/readers/html/elements.hpp"

#include "rdf/readers/html/open_elements.hpp"
#include "rdf/readers/limits.hpp"

namespace wend::rdf::html {

namespace {

void give_elements(Document& document, std::span<ElementHandler* const> handlers) {
  OpenElements open;
  const auto close_down_to = [&](std::size_t left, const char* content_end) {
    for (; open.size() > left; open.pop()) {
      for (ElementHandler* handler : handlers) handler->close(content_end);
    }
  };
  Lexer lexer(document.text());
  while (true) {
    const Token token = lexer.next();
    if (token.kind == Token::Kind::end || !document.spend(open.size() * limits::search_step)) {
      return close_down_to(0, place_of(token.source));
    }
    if (token.kind == Token::Kind::start_tag) {
      close_down_to(open.left_by_start_tag(token.name), place_of(token.source));
      if (open.size() == limits::nesting) return document.cut_at(place_of(token.source), too_deep());
      open.push(token.name);
      for (ElementHandler* handler : handlers) handler->open(token);
      if (token.closes_itself || open.innermost_is_void()) {
        close_down_to(open.size() - 1, token.source.data() + token.source.size());
      }
    } else if (token.kind == Token::Kind::end_tag) {
      close_down_to(open.left_by_end_tag(token.name), place_of(token.source));
    } else {
      for (ElementHandler* handler : handlers) handler->text(token);
    }
  }
}

}  // namespace

void walk_elements(Document& document, std::span<ElementHandler* const> handlers) {
  if (handlers.empty()) return;
  give_elements(document, handlers);
  for (ElementHandler* handler : handlers) handler->finish();
}

}  // namespace wend::rdf::html
