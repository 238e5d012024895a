#include "sparql/query_parts.hpp"

#include <algorithm>

#include "base/ascii.hpp"
#include "rdf/iri.hpp"
#include "sparql/syntax/lexer.hpp"

namespace wend::sparql {
namespace {

bool is_keyword(const syntax::Token& token, std::string_view keyword) {
  return token.kind == syntax::Terminal::keyword && ascii::equals_in_any_case(token.value, keyword);
}

/// How many brackets the token opens, less those that it closes.
std::ptrdiff_t brackets_opened_by(const syntax::Token& token) {
  if (token.kind != syntax::Terminal::symbol) return 0;
  return std::ranges::count_if(token.value, [](char c) { return c == '(' || c == '{'; }) -
         std::ranges::count_if(token.value, [](char c) { return c == ')' || c == '}'; });
}

/// The clause that a token outside all brackets begins. Null if it continues `current`.
std::string* part_begun_by(const syntax::Token& token, const std::string* current, QueryParts& parts) {
  if (current == &parts.prologue) {
    const bool is_form = is_keyword(token, "SELECT") || is_keyword(token, "CONSTRUCT") || is_keyword(token, "ASK") ||
                         is_keyword(token, "DESCRIBE");
    return is_form ? &parts.head : nullptr;
  }
  if (is_keyword(token, "VALUES")) return &parts.values;
  if (current != &parts.head && current != &parts.dataset) return nullptr;
  if (is_keyword(token, "FROM")) return current == &parts.head ? &parts.dataset : nullptr;
  const bool is_template = current == &parts.head && ascii::equals_in_any_case(parts.head, "CONSTRUCT");
  const bool is_group = token.kind == syntax::Terminal::symbol && token.value == "{" && !is_template;
  return is_group || is_keyword(token, "WHERE") ? &parts.body : nullptr;
}

}  // namespace

QueryParts QueryParts::of(std::string_view text) {
  QueryParts parts;
  syntax::Lexer lexer(text);
  std::string* current = &parts.prologue;
  std::size_t copied = 0;  // Up to here the text has gone into some part.
  std::ptrdiff_t depth = 0;
  for (syntax::Token token = lexer.next(); token.kind != syntax::Terminal::end; token = lexer.next()) {
    if (is_keyword(token, "LIMIT") && depth == 0) {
      parts.limit = syntax::row_count_in(lexer.next());
    } else if (is_keyword(token, "OFFSET") && depth == 0) {
      parts.offset = syntax::row_count_in(lexer.next());
    } else if (is_keyword(token, "ORDER") && depth == 0) {
      lexer.next();
      current = &parts.order;
    } else {
      if (std::string* begun = depth == 0 ? part_begun_by(token, current, parts) : nullptr) current = begun;
      if (current->empty()) copied = token.offset;
      const std::size_t end = token.offset + token.source.size();
      current->append(text.substr(copied, end - copied));
      copied = end;
      depth += brackets_opened_by(token);
    }
  }
  return parts;
}

std::string QueryParts::text() const {
  std::string out;
  const auto add = [&](const std::string& clause) {
    if (!clause.empty()) out.append(out.empty() ? "" : " ").append(clause);
  };
  for (const std::string* clause : {&prologue, &head, &dataset, &body}) add(*clause);
  if (!order.empty()) add("ORDER BY " + order);
  if (limit) add("LIMIT " + std::to_string(*limit));
  if (offset > 0) add("OFFSET " + std::to_string(offset));
  add(values);
  return out;
}

bool depends_on_base(std::string_view text) {
  syntax::Lexer lexer(text);
  bool is_base = false;
  for (syntax::Token token = lexer.next(); token.kind != syntax::Terminal::end; token = lexer.next()) {
    if (token.kind == syntax::Terminal::iri && !rdf::is_absolute(token.value)) return true;
    if (is_base) return false;
    is_base = is_keyword(token, "BASE");
  }
  return false;
}

}  // namespace wend::sparql
