#include "rdf/term.hpp"

#include <fmt/core.h>

#include "base/ascii.hpp"
#include "rdf/iri.hpp"
#include "rdf/triple_term.hpp"
#include "rdf/vocabulary.hpp"

namespace wend::rdf {
namespace {

bool is_escaped_in_iri(unsigned char c) { return is_banned_in_iri(static_cast<char>(c)); }

bool is_escaped_in_string(unsigned char c) { return c < ' ' || c == '"' || c == '\\' || c == 0x7F; }

std::string code_point_escape(unsigned char c) { return fmt::format("\\u{:04X}", c); }

std::string string_escape(unsigned char c) {
  constexpr std::string_view plain = "\"\\\n\r\t\b\f";
  const std::size_t found = plain.find(static_cast<char>(c));
  return found == std::string_view::npos ? code_point_escape(c) : std::string{'\\', "\"\\nrtbf"[found]};
}

template <auto IsEscaped, auto Escape>
void append_between(std::string& out, char open, std::string_view text, char close) {
  out += open;
  std::size_t written = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const auto c = static_cast<unsigned char>(text[i]);
    if (!IsEscaped(c)) continue;
    out.append(text, written, i - written).append(Escape(c));
    written = i + 1;
  }
  out.append(text, written) += close;
}

void append_iri(std::string& out, std::string_view iri) {
  append_between<is_escaped_in_iri, code_point_escape>(out, '<', iri, '>');
}

}  // namespace

TermView TermView::literal(std::string_view lexical, std::string_view type) {
  return {TermKind::literal, lexical, type == vocabulary::xsd_string ? std::string_view{} : type};
}

Term Term::of(TermView term) {
  return {term.kind, std::string(term.value), std::string(term.datatype), std::string(term.language)};
}

Term Term::tagged(std::string_view lexical, std::string_view tag, std::string_view direction) {
  Term term{TermKind::literal, std::string(lexical), {}, ascii::to_lower(tag)};
  if (direction.empty() && term.language != tag) term.suffix_as_written.append("@").append(tag);
  if (!tag.empty() && !direction.empty()) term.language.append("--").append(direction);
  return term;
}

void append_ntriples(std::string& out, TermView term) {
  if (term.is_iri()) append_iri(out, term.value);
  if (term.is_blank()) out.append("_:").append(term.value);
  if (term.is_triple()) {
    out += "<<(";
    for (const TermView part : parts_of(term)) append_ntriples(out += ' ', part);
    out += " )>>";
  }
  if (!term.is_literal()) return;
  append_between<is_escaped_in_string, string_escape>(out, '"', term.value, '"');
  if (!term.language.empty()) out.append("@").append(term.language);
  if (!term.datatype.empty()) append_iri(out.append("^^"), term.datatype);
}

std::string to_ntriples(TermView term) {
  std::string text;
  append_ntriples(text, term);
  return text;
}

std::string as_written(const Term& term) {
  if (term.suffix_as_written.empty()) return to_ntriples(term.view());
  return to_ntriples(TermView::literal(term.value)) + term.suffix_as_written;
}

}  // namespace wend::rdf
