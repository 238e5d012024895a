#pragma once

#include <compare>
#include <cstdint>
#include <string>
#include <string_view>

namespace wend::rdf {

enum class TermKind : std::uint8_t { unbound, iri, blank, literal };

/// An RDF term whose text lives elsewhere, or the absence of one.
///
/// Each term has one spelling, so that `==` is term equality: xsd:string and rdf:langString are never written out as
/// `datatype`, and `language` is in lower case.
struct TermView {
  TermKind kind = TermKind::unbound;
  std::string_view value;  ///< The IRI, the blank node's label, or the lexical form.
  std::string_view datatype;
  std::string_view language;

  static TermView iri(std::string_view text) { return {TermKind::iri, text}; }
  static TermView blank(std::string_view label) { return {TermKind::blank, label}; }
  static TermView literal(std::string_view lexical, std::string_view type = {});
  /// `tag` must be in lower case.
  static TermView tagged(std::string_view lexical, std::string_view tag) {
    return {TermKind::literal, lexical, {}, tag};
  }

  [[nodiscard]] bool bound() const { return kind != TermKind::unbound; }
  [[nodiscard]] bool is_iri() const { return kind == TermKind::iri; }
  [[nodiscard]] bool is_blank() const { return kind == TermKind::blank; }
  [[nodiscard]] bool is_literal() const { return kind == TermKind::literal; }
  auto operator<=>(const TermView&) const = default;
};

/// An RDF term that owns its text, spelled as a TermView is.
struct Term {
  TermKind kind = TermKind::unbound;
  std::string value;
  std::string datatype;
  std::string language;

  static Term of(TermView term);
  static Term iri(std::string_view text) { return of(TermView::iri(text)); }
  static Term blank(std::string_view label) { return of(TermView::blank(label)); }
  static Term literal(std::string_view lexical, std::string_view type = {}) {
    return of(TermView::literal(lexical, type));
  }
  /// `tag` may be in any case.
  static Term tagged(std::string_view lexical, std::string_view tag);

  [[nodiscard]] TermView view() const { return {kind, value, datatype, language}; }
  auto operator<=>(const Term&) const = default;
};

/// Appends the term as N-Triples writes it, which Turtle, SPARQL and TSV read too. Appends nothing for no term.
void append_ntriples(std::string& out, TermView term);
std::string to_ntriples(TermView term);

}  // namespace wend::rdf
