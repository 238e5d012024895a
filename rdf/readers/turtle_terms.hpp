#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "rdf/readers/document.hpp"
#include "rdf/readers/turtle_lexer.hpp"

namespace wend::rdf {

/// An IRI as it is written.
struct TurtleName {
  enum class Form : std::uint8_t {
    plain,          ///< `space` and `rest` are the IRI as they stand.
    reference,      ///< `rest` is relative, or has code point escapes.
    escaped_local,  ///< `rest` has backslashes before some of its characters.
  };
  std::string_view space;  ///< The namespace of its prefix, if it has one.
  std::string_view rest;
  Form form = Form::plain;
};

/// A term that has been checked, but not yet spelled out: it refers to the document's text. So a statement takes little
/// room until it is known to be good, however long the IRIs are that its prefixes stand for.
struct TurtleTerm {
  TermKind kind = TermKind::unbound;
  bool has_escapes = false;   ///< In `text`.
  std::uint16_t depth = 0;    ///< Of a triple term.
  std::uint32_t number = 0;   ///< Of a blank node without a label, or of a triple term.
  TurtleName name;            ///< The IRI, or the datatype.
  std::string_view text;      ///< The label, or the lexical form.
  std::string_view language;  ///< In any case.

  static TurtleTerm iri(std::string_view absolute) { return {.kind = TermKind::iri, .name = {.rest = absolute}}; }
};

using TurtleTriple = std::array<TurtleTerm, 3>;

/// Checks and spells out the terminals of Turtle and its relatives, under the base and the prefixes of one document.
class TurtleTerms {
 public:
  /// What is wrong with a terminal, if anything is.
  using Fault = std::optional<std::string>;

  /// Holds the text of a term that is not in the document as it stands.
  struct Room {
    std::string value, suffix;
  };

  explicit TurtleTerms(Document& document) : document_(document), base_(document.source().base) {}
  TurtleTerms(const TurtleTerms&) = delete;
  TurtleTerms& operator=(const TurtleTerms&) = delete;

  // Each takes a whole token, and fills in a new name or term. `loose` lets a name have characters that the grammar
  // forbids, and a string have surrogate pairs.
  static Fault check_iri(const TurtleToken& token, TurtleName& name);
  Fault check_prefixed_name(std::string_view token, std::string_view prefix, bool loose, TurtleName& name);
  static Fault check_prefix(std::string_view token);
  static Fault check_label(std::string_view token, TurtleTerm& blank);
  static Fault check_string(std::string_view token, bool loose, TurtleTerm& literal);
  static Fault check_language(std::string_view token, bool loose, TurtleTerm& literal);

  void set_base(const TurtleName& iri);
  void set_prefix(std::string_view prefix, const TurtleName& iri);

  TurtleTerm new_blank() { return {.kind = TermKind::blank, .number = ++blanks_}; }
  /// It can be spelled until `forget_triple_terms`.
  TurtleTerm triple_term(const TurtleTriple& parts);
  void forget_triple_terms() { triple_terms_.clear(); }

  /// The term may point into `room`.
  TermView spell(const TurtleTerm& term, Room& room) {
    if (term.kind == TermKind::iri) return TermView::iri(spell(term.name, room.value));
    return term.kind == TermKind::literal ? spell_literal(term, room) : spell_blank_or_triple(term, room);
  }

 private:
  std::string_view spell(const TurtleName& name, std::string& room) {
    if (name.form != TurtleName::Form::plain) return spell_irregular(name, room);
    if (name.space.empty()) return name.rest;
    const std::size_t size = name.space.size() + name.rest.size();
    if (room.size() < size) room.resize(size);
    name.rest.copy(room.data() + name.space.copy(room.data(), name.space.size()), name.rest.size());
    return {room.data(), size};
  }
  std::string_view spell_irregular(const TurtleName& name, std::string& room);
  TermView spell_blank_or_triple(const TurtleTerm& term, Room& room);
  TermView spell_literal(const TurtleTerm& literal, Room& room);

  Document& document_;
  std::string base_;
  std::map<std::string, std::string, std::less<>> namespaces_;
  std::map<std::string, std::string, std::less<>>::const_iterator last_used_ = namespaces_.end();
  std::vector<TurtleTriple> triple_terms_;
  std::uint32_t blanks_ = 0;
};

}  // namespace wend::rdf
