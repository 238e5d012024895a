#include "rdf/readers/plain_statement.hpp"

#include <algorithm>

#include "base/ascii.hpp"
#include "base/unicode.hpp"
#include "rdf/iri.hpp"
#include "rdf/vocabulary.hpp"

namespace wend::rdf {
namespace {

std::string_view inside_marks(const TurtleToken& token) { return token.text.substr(1, token.text.size() - 2); }

bool is_plain_string(const TurtleToken& token) {
  return token.kind == TurtleToken::Kind::string && token.text.front() == '"' &&
         std::ranges::none_of(inside_marks(token), [](char c) { return c == '"' || c == '\\' || c == '\r' || c == 0; });
}

}  // namespace

bool is_regular_local_name(std::string_view local) {
  return !local.starts_with('-') && !local.starts_with('.') && !local.ends_with('.') &&
         std::ranges::all_of(local,
                             [](char c) { return ascii::is_alphanumeric(c) || c == '_' || c == '-' || c == '.'; });
}

std::string_view PlainStatementReader::Name::whole(std::string& room) const {
  if (space.empty()) return rest;
  return room.assign(space).append(rest);
}

bool PlainStatementReader::read(TurtleTokens tokens) {
  // The dot is no term, so nothing below reads past it.
  if (!tokens.back().is('.')) return false;
  const std::optional<Name> subject = name_of(tokens.front());
  if (!subject) return false;
  properties_.clear();
  do {
    const std::optional<Name> predicate =
        abbreviates_ && tokens[1].text == "a" ? Name{.rest = vocabulary::rdf_type} : name_of(tokens[1]);
    if (!predicate) return false;
    tokens = tokens.subspan(1);
    do {
      tokens = tokens.subspan(1);
      if (!take_property(*predicate, tokens)) return false;
    } while (abbreviates_ && tokens.front().is(','));
  } while (abbreviates_ && tokens.front().is(';'));
  if (tokens.size() > 1) return false;
  give(*subject);
  return true;
}

std::optional<PlainStatementReader::Name> PlainStatementReader::name_of(const TurtleToken& token) const {
  if (token.kind == TurtleToken::Kind::iri && is_well_formed(inside_marks(token))) {
    return Name{.rest = inside_marks(token)};
  }
  const std::size_t colon = token.kind == TurtleToken::Kind::word ? token.text.find(':') : std::string_view::npos;
  if (colon == std::string_view::npos) return std::nullopt;
  const std::string* space = parser_.find_namespace(token.text.substr(0, colon));
  const std::string_view local = token.text.substr(colon + 1);
  if (space == nullptr || !is_regular_local_name(local)) return std::nullopt;
  return Name{*space, local};
}

bool PlainStatementReader::take_property(const Name& predicate, TurtleTokens& tokens) {
  Property& property = properties_.emplace_back(Property{.predicate = predicate});
  if (is_plain_string(tokens.front())) {
    property.lexical = inside_marks(tokens.front());
    const TurtleToken& next = tokens[1];
    if (next.kind != TurtleToken::Kind::at_word && next.kind != TurtleToken::Kind::carets) {
      tokens = tokens.subspan(1);
      return true;
    }
    tokens = tokens.subspan(2);
    if (next.kind == TurtleToken::Kind::at_word) {
      property.language = next.text.substr(1);
      return is_language_tag(property.language);
    }
  }
  const std::optional<Name> iri = name_of(tokens.front());
  if (!iri) return false;
  property.iri = *iri;
  tokens = tokens.subspan(1);
  return true;
}

void PlainStatementReader::give(const Name& subject) {
  const TermView whole_subject = TermView::iri(subject.whole(subject_room_));
  for (const Property& property : properties_) {
    if (document_.stopped()) return;
    TermView object = TermView::iri(property.iri.whole(object_room_));
    if (property.lexical) {
      object = property.language.empty()
                   ? TermView::literal(*property.lexical, object.value)
                   : TermView::tagged(*property.lexical, object_room_ = ascii::to_lower(property.language));
    }
    document_.give(whole_subject, TermView::iri(property.predicate.whole(predicate_room_)), object);
  }
}

}  // namespace wend::rdf
