#include "rdf/readers/turtle_terms.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <functional>
#include <iterator>

#include "base/ascii.hpp"
#include "base/unicode.hpp"
#include "rdf/iri.hpp"
#include "rdf/triple_term.hpp"

namespace wend::rdf {
namespace {

using Fault = TurtleTerms::Fault;

/// Reads the `\uXXXX` or `\UXXXXXXXX` at `at`, and moves past it. `not_a_character` if there is none.
char32_t take_uchar(std::string_view text, std::size_t& at) {
  const std::string_view mark = text.substr(at, 2);
  const std::size_t length = mark == "\\u" ? 4 : 8;
  if ((mark != "\\u" && mark != "\\U") || text.size() < at + 2 + length) return not_a_character;
  const char* digits = text.data() + at + 2;
  std::uint32_t value = 0;
  if (std::from_chars(digits, digits + length, value, 16).ptr != digits + length) return not_a_character;
  at += 2 + length;
  return value;
}

/// Reads any escape of a string. With `joins_pairs`, the two halves of a surrogate pair are one character.
char32_t take_escape(std::string_view text, std::size_t& at, bool joins_pairs) {
  const std::size_t named =
      at + 1 < text.size() ? std::string_view("tbnrf\"'\\").find(text[at + 1]) : std::string_view::npos;
  if (named != std::string_view::npos) {
    at += 2;
    return "\t\b\n\r\f\"'\\"[named];
  }
  const char32_t first = take_uchar(text, at);
  if (!joins_pairs || first - 0xD800 >= 0x400) return first;
  const char32_t low = take_uchar(text, at) - 0xDC00;
  return low < 0x400 ? 0x10000 + (first - 0xD800) * 0x400 + low : first;
}

/// The escapes must have been checked.
void append_unescaped(std::string& out, std::string_view text) {
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t escape = std::min(text.find('\\', at), text.size());
    out.append(text, at, escape - at);
    at = escape;
    if (at < text.size()) append_character(out, take_escape(text, at, true));
  }
}

std::string bad_escape(char32_t value) {
  if (value == not_a_character) return R"(invalid escape; a backslash is written as \\)";
  return value > 0x10FFFF ? "an escape stands for no Unicode character"
                          : "an escape stands for a surrogate, which is not a character";
}

/// The reader knows DBpedia's fault by the words for a character past ASCII.
std::string bad_character(char32_t c, std::string_view where) {
  if (c > ' ' && c < 0x7F) return fmt::format("invalid character '{}' in {}", static_cast<char>(c), where);
  return fmt::format("invalid {} U+{:04X} in {}", c < 0x80 ? "space or control character" : "character",
                     static_cast<std::uint32_t>(c), where);
}

bool is_hex_pair(std::string_view text) {
  return text.size() == 2 && std::ranges::all_of(text, [](unsigned char c) { return std::isxdigit(c) != 0; });
}

enum class NamePart : std::uint8_t { prefix, local, label };

/// PN_PREFIX, PN_LOCAL, or the label of a blank node.
Fault check_name(std::string_view name, NamePart part) {
  constexpr std::array places{"a prefix", "name", "a blank node's label"};
  const bool is_local = part == NamePart::local;
  for (std::size_t at = 0; at < name.size();) {
    const bool is_first = at == 0;
    const char32_t c = next_character(name, at);
    const bool may_start =
        is_pn_chars_base(c) || (part != NamePart::prefix && (c == '_' || ascii::is_digit(c))) || (is_local && c == ':');
    if (may_start || (!is_first && continues_xml_name(c) && (c != '.' || at < name.size()))) continue;
    if (part == NamePart::label && c == '-') continue;  // Also at the start, where some writers put one.
    if (is_local && c == '%' && is_hex_pair(name.substr(at, 2))) continue;
    const bool is_escape = c == '\\' && at < name.size() &&
                           std::string_view("_~.-!$&'()*+,;=/?#@%").find(name[at]) != std::string_view::npos;
    if (!is_local || !is_escape) return bad_character(c, places.at(static_cast<std::size_t>(part)));
    ++at;
  }
  return std::nullopt;
}

/// The quick test that nearly all local names pass.
bool is_regular_local_name(std::string_view local) {
  static constexpr ascii::AlphanumericOr is_regular("_-.");
  return !local.starts_with('-') && !local.starts_with('.') && !local.ends_with('.') &&
         std::ranges::all_of(local, std::cref(is_regular));
}

/// The characters that no IRI may have even as an escape.
bool cannot_be_escaped(char32_t c) { return c == 0 || c == ' ' || c == '<' || c == '>'; }

}  // namespace

Fault TurtleTerms::check_iri(const TurtleToken& token, TurtleName& name) {
  const std::string_view inside(token.text.data() + 1, token.text.size() - 2);
  name.rest = inside;
  if (!token.is_plain_iri || !is_absolute(inside)) name.form = TurtleName::Form::reference;
  if (token.is_plain_iri) return std::nullopt;
  for (std::size_t at = 0; at < inside.size();) {
    if (inside[at] != '\\') {
      if (is_banned_in_iri(inside[at])) return bad_character(static_cast<unsigned char>(inside[at]), "an IRI");
      ++at;
      continue;
    }
    const char32_t c = take_uchar(inside, at);
    if (c == not_a_character) return bad_character('\\', "an IRI");
    if (!is_scalar_value(c)) return bad_escape(c);
    if (cannot_be_escaped(c)) return bad_character(c, "an IRI");
  }
  return std::nullopt;
}

Fault TurtleTerms::check_prefixed_name(std::string_view token, std::string_view prefix, bool loose, TurtleName& name) {
  if (last_used_ == namespaces_.end() || last_used_->first != prefix) last_used_ = namespaces_.find(prefix);
  if (last_used_ == namespaces_.end()) return "undefined prefix " + quote(token.substr(0, prefix.size() + 1));
  name.space = last_used_->second;
  name.rest = {prefix.end() + 1, token.end()};
  if (is_regular_local_name(name.rest)) return std::nullopt;
  if (name.rest.find('\\') != std::string_view::npos) name.form = TurtleName::Form::escaped_local;
  if (!loose) return check_name(name.rest, NamePart::local);
  const auto* bad = std::ranges::find_if(name.rest, [](unsigned char c) { return cannot_be_escaped(c); });
  return bad == name.rest.end() ? Fault() : bad_character(static_cast<unsigned char>(*bad), "name");
}

Fault TurtleTerms::check_prefix(std::string_view token) {
  return check_name(token.substr(0, token.size() - 1), NamePart::prefix);
}

Fault TurtleTerms::check_label(std::string_view token, TurtleTerm& blank) {
  blank.kind = TermKind::blank;
  blank.text = token.substr(2);
  if (blank.text.empty()) return "a blank node needs a label after '_:'";
  return is_regular_local_name(blank.text) ? Fault() : check_name(blank.text, NamePart::label);
}

Fault TurtleTerms::check_string(std::string_view token, bool loose, TurtleTerm& literal) {
  const std::size_t marks = token.size() >= 6 && token[1] == token[0] ? 3 : 1;
  const std::string_view inside{token.data() + marks, token.size() - 2 * marks};
  literal.kind = TermKind::literal;
  literal.text = inside;
  if (marks == 1 && inside.find('\r') != std::string_view::npos) return "a string of several lines needs three quotes";
  for (std::size_t at = inside.find('\\'); at < inside.size(); at = inside.find('\\', at)) {
    literal.has_escapes = true;
    if (const char32_t c = take_escape(inside, at, loose); !is_scalar_value(c)) return bad_escape(c);
  }
  return std::nullopt;
}

Fault TurtleTerms::check_language(std::string_view token, bool loose, TurtleTerm& literal) {
  literal.language = token.substr(1);
  if (is_language_tag(literal.language)) return std::nullopt;
  const TermView written = TermView::tagged("", literal.language);
  if (!is_language_tag(written.language_tag())) return "invalid language tag";
  if (is_direction(written.direction())) return std::nullopt;
  return loose && is_direction(ascii::to_lower(written.direction())) ? Fault() : "a base direction is --ltr or --rtl";
}

void TurtleTerms::set_base(const TurtleName& iri) {
  std::string room;
  base_ = std::string(spell(iri, room));
}

void TurtleTerms::set_prefix(std::string_view prefix, const TurtleName& iri) {
  std::string room;
  namespaces_.insert_or_assign(std::string(prefix), std::string(spell(iri, room)));
}

TurtleTerm TurtleTerms::triple_term(const TurtleTriple& parts) {
  triple_terms_.push_back(parts);
  return {.kind = TermKind::triple,
          .depth = static_cast<std::uint16_t>(parts[2].depth + 1),
          .number = static_cast<std::uint32_t>(triple_terms_.size() - 1)};
}

TermView TurtleTerms::spell_blank_or_triple(const TurtleTerm& term, Room& room) {
  if (term.kind == TermKind::blank) {
    // The first letter keeps the labels of the document apart from those that are made.
    if (term.text.empty()) return TermView::blank(room.value.assign("b").append(std::to_string(term.number)));
    return TermView::blank(room.value.assign("n").append(term.text));
  }
  if (term.kind == TermKind::unbound || document_.stopped()) return {};
  const auto& [subject, predicate, object] = triple_terms_[term.number];
  std::array<Room, 3> rooms;
  const TermView whole_object = spell(object, rooms[2]);
  if (document_.stopped()) return {};
  room.value = rdf::triple_term(spell(subject, rooms[0]), spell(predicate, rooms[1]), whole_object).value;
  document_.spend(room.value.size());
  return {TermKind::triple, room.value};
}

std::string_view TurtleTerms::spell_irregular(const TurtleName& name, std::string& room) {
  room = name.space;
  if (name.form == TurtleName::Form::escaped_local) {
    std::ranges::remove_copy(name.rest, std::back_inserter(room), '\\');
  } else if (name.rest.find('\\') == std::string_view::npos) {
    if (document_.spend(base_.size())) append_resolved(room, base_, name.rest);
  } else {
    append_unescaped(room, name.rest);
    if (!is_absolute(room) && document_.spend(base_.size())) room = resolve(base_, room);
  }
  return room;
}

TermView TurtleTerms::spell_literal(const TurtleTerm& literal, Room& room) {
  std::string_view lexical = literal.text;
  if (literal.has_escapes) {
    room.value.clear();
    append_unescaped(room.value, lexical);
    lexical = room.value;
  }
  if (literal.language.empty()) return TermView::literal(lexical, spell(literal.name, room.suffix));
  const bool has_capitals = std::ranges::any_of(literal.language, [](char c) { return c >= 'A' && c <= 'Z'; });
  return TermView::tagged(lexical, has_capitals ? room.suffix = ascii::to_lower(literal.language) : literal.language);
}

}  // namespace wend::rdf
