#pragma once

#include <algorithm>
#include <compare>
#include <cstdint>
#include <string>
#include <string_view>

namespace wend::rdf {

enum class TermKind : std::uint8_t { unbound, iri, blank, literal, triple };

/// An RDF term whose text lives elsewhere, or the absence of one.
///
/// Each term has one spelling, so that `==` is term equality: xsd:string, rdf:langString and rdf:dirLangString are
/// never written out as `datatype`, and `language` is in lower case.
struct TermView {
  TermKind kind = TermKind::unbound;
  /// The IRI, the blank node's label, or the lexical form. That of a triple term is no text: see rdf/triple_term.hpp.
  std::string_view value;
  std::string_view datatype;
  std::string_view language;  ///< As Turtle writes it, with the base direction if there is one: `en`, `ar--rtl`.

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
  [[nodiscard]] bool is_triple() const { return kind == TermKind::triple; }
  /// `language` without the base direction.
  [[nodiscard]] std::string_view language_tag() const { return language.substr(0, language.find("--")); }
  /// `ltr`, `rtl` or nothing.
  [[nodiscard]] std::string_view direction() const {
    return language.substr(std::min(language_tag().size() + 2, language.size()));
  }
  /// Whether RDF 1.1 has no such term.
  [[nodiscard]] bool needs_1_2() const { return is_triple() || !direction().empty(); }
  auto operator<=>(const TermView&) const = default;
};

/// An RDF term that owns its text, spelled as a TermView is.
struct Term {
  TermKind kind = TermKind::unbound;
  std::string value;
  std::string datatype;
  std::string language;
  /// Such as `@en-GB` or `^^<…#string>`, where a query or an endpoint spelled the literal so. It is no part of the
  /// term, but some stores match by it.
  std::string suffix_as_written;

  static Term of(TermView term);
  static Term iri(std::string_view text) { return of(TermView::iri(text)); }
  static Term blank(std::string_view label) { return of(TermView::blank(label)); }
  static Term literal(std::string_view lexical, std::string_view type = {}) {
    return of(TermView::literal(lexical, type));
  }
  /// `tag` may be in any case. `direction` is one that `is_direction` accepts, or empty.
  static Term tagged(std::string_view lexical, std::string_view tag, std::string_view direction = {});

  [[nodiscard]] TermView view() const { return {kind, value, datatype, language}; }
  auto operator<=>(const Term& other) const { return view() <=> other.view(); }
  bool operator==(const Term& other) const { return view() == other.view(); }
};

/// Whether the text is a base direction.
constexpr bool is_direction(std::string_view text) { return text == "ltr" || text == "rtl"; }

/// Appends the term as N-Triples writes it, which Turtle, SPARQL and TSV read too. Appends nothing for no term.
void append_ntriples(std::string& out, TermView term);
std::string to_ntriples(TermView term);
/// The same, with the suffix of a literal as it was written.
std::string as_written(const Term& term);

}  // namespace wend::rdf
