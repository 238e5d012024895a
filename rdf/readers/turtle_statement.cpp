#include "rdf/readers/turtle_statement.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/ascii.hpp"
#include "rdf/iri.hpp"
#include "rdf/numeral.hpp"
#include "rdf/readers/limits.hpp"
#include "rdf/triple_term.hpp"
#include "rdf/vocabulary.hpp"

namespace wend::rdf {
namespace {

/// A statement with more triples than this gives them as they come.
constexpr std::size_t max_held_triples = 50'000;
constexpr std::size_t usual_held_triples = 3;

/// The datatype of a word that is a number or a boolean, or nothing.
std::string_view datatype_of_word(std::string_view word) {
  if (word.front() > '9') return word == "true" || word == "false" ? vocabulary::xsd_boolean : "";
  const Numeral numeral = numeral_at_start(word);
  return numeral.length == word.size() ? numeral.datatype : std::string_view{};
}

}  // namespace

StatementReader::StatementReader(Syntax syntax, Document& document)
    : document_(document),
      terms_(document),
      is_line_based_(syntax == Syntax::ntriples || syntax == Syntax::nquads),
      has_quads_(syntax == Syntax::nquads),
      announces_1_2_(announces_1_2(document.source().media_type)) {
  held_.reserve(usual_held_triples);
}

std::optional<TurtleFault> StatementReader::read(TurtleTokens tokens, bool loose) {
  start(tokens, loose);
  if (peek().kind == Kind::at_word || peek().is_sparql_directive()) {
    directive();
  } else if (is_line_based_) {
    triple_or_quad();
  } else {
    triples();
  }
  if (!fault_) give_held();
  return std::exchange(fault_, std::nullopt);
}

std::optional<TurtleFault> StatementReader::open_graph(TurtleTokens tokens, bool loose) {
  start(tokens, loose);
  if (peek().kind == Kind::word && ascii::equals_in_any_case(peek().text, "graph")) ++at_;
  const TurtleTerm name = tokens.size() > 1 ? node("the name of a graph") : TurtleTerm{};
  expect("{");
  if (!fault_) document_.set_graph(terms_.spell(name, rooms_[0]));
  return std::exchange(fault_, std::nullopt);
}

// Tokens and faults.

void StatementReader::start(TurtleTokens tokens, bool loose) {
  tokens_ = tokens;
  at_ = depth_ = 0;
  loose_ = loose;
  held_.clear();
  terms_.forget_triple_terms();
}

void StatementReader::expect(std::string_view mark) {
  if (!accept(mark)) expected(fmt::format("'{}'", mark));
}

void StatementReader::expect_end() {
  if (at_ < tokens_.size()) expected("the end of the statement");
}

void StatementReader::expected(std::string_view what) {
  if (fault_) return;
  if (peek().kind == Kind::unclosed) {
    return fail(peek().text.starts_with('<') ? "the IRI has no end" : "the string has no end");
  }
  fail(fmt::format("expected {}, but found {}", what, peek().kind == Kind::end ? "nothing" : quote(peek().text)));
}

void StatementReader::fail(std::string message) {
  if (!fault_) fault_ = {place_of(tokens_[std::min(at_, tokens_.size() - 1)].text), std::move(message)};
  at_ = tokens_.size();
}

void StatementReader::take(const TurtleTerms::Fault& fault) {
  if (fault) return fail(*fault);
  ++at_;
}

/// Moves past an opening bracket. False if that is one too deep.
bool StatementReader::enter() {
  take(++depth_ > limits::nesting ? too_deep() : TurtleTerms::Fault());
  return !fault_;
}

// Statements.

void StatementReader::directive() {
  const bool has_dot = peek().kind == Kind::at_word;
  std::string keyword(peek().text.substr(has_dot ? 1 : 0));
  if (loose_ || !has_dot) keyword = ascii::to_lower(keyword);
  if (is_line_based_ ? has_dot || keyword != "version"
                     : keyword != "version" && keyword != "base" && keyword != "prefix") {
    return expected(is_line_based_ ? "a subject" : "a subject or a directive");
  }
  ++at_;
  std::string_view prefix;
  if (keyword == "prefix") {
    prefix = peek().text;
    if (peek().kind != Kind::word || !prefix.ends_with(':')) return expected("a prefix such as 'ex:'");
    take(TurtleTerms::check_prefix(prefix));
  }
  TurtleName name;
  if (keyword == "version") {
    version_specifier();
  } else if (peek().kind == Kind::iri) {
    take(TurtleTerms::check_iri(peek(), name));
  } else {
    expected("an IRI between '<' and '>'");
  }
  if (fault_) return;
  // It holds even if its end is bad, or every statement after it would be lost too.
  if (keyword == "base") terms_.set_base(name);
  if (keyword == "prefix") terms_.set_prefix(prefix.substr(0, prefix.size() - 1), name);
  if (has_dot) expect(".");
  expect_end();
}

void StatementReader::version_specifier() {
  const std::string_view token = peek().text;
  const bool is_short = token.size() == 2 || (token.size() > 2 && token[1] != token[0]);
  if (peek().kind != Kind::string || !is_short || (is_line_based_ && token[0] != '"')) {
    return expected(R"(a version such as "1.2")");
  }
  TurtleTerm version;
  take(TurtleTerms::check_string(token, loose_, version));
  announces_1_2_ = is_1_2_or_later(version.text);
}

void StatementReader::triple_or_quad() {
  const TurtleTriple triple{node("a subject"), verb(), tt_object(false)};
  const std::string_view graph = has_quads_ && !peek().is('.') ? peek().text : std::string_view{};
  const TurtleTerm name = graph.empty() ? TurtleTerm{} : node("the name of a graph, or '.'");
  if (!has_quads_ && peek().kind == Kind::iri) fail("a triple has more than three terms");
  expect(".");
  expect_end();
  if (fault_) return;
  if (std::exchange(graph_, graph) != graph) document_.set_graph(terms_.spell(name, rooms_[0]));
  add(triple[0], triple[1], triple[2]);
}

void StatementReader::triples() {
  const bool may_stand_alone = peek().is("<<") || (peek().is('[') && !at_anon());
  const TurtleTerm subject = may_stand_alone || peek().is('(') ? bracketed_object() : node("a subject");
  if (!may_stand_alone || !peek().is('.')) predicate_object_list(subject);
  if (!accept('.')) expected("'.', ';' or ','");
  expect_end();
}

void StatementReader::predicate_object_list(const TurtleTerm& subject) {
  while (true) {
    const TurtleTerm predicate = verb();
    do {
      const TurtleTerm value = object();
      add(subject, predicate, value);
      if (peek().is('~') || peek().is("{|")) annotation({subject, predicate, value});
    } while (accept(','));
    if (!accept(';')) return;
    while (accept(';')) {
    }
    if (peek().is('.') || peek().closes()) return;
  }
}

void StatementReader::annotation(const TurtleTriple& annotated) {
  const TurtleTerm triple = triple_term_of(annotated);
  while (peek().is('~') || peek().is("{|")) {
    const TurtleTerm subject = reifier();
    add(subject, TurtleTerm::iri(vocabulary::rdf_reifies), triple);
    if (!peek().is("{|") || !enter()) continue;
    predicate_object_list(subject);
    expect("|}");
    --depth_;
  }
}

// Terms.

TurtleTerm StatementReader::verb() {
  if (is_line_based_ || peek().text != "a") return iri("a predicate");
  ++at_;
  return TurtleTerm::iri(vocabulary::rdf_type);
}

TurtleTerm StatementReader::object() { return peek().is('(') || peek().is('[') ? bracketed_object() : tt_object(true); }

TurtleTerm StatementReader::bracketed_object() {
  const TurtleToken& bracket = peek();
  if (!enter()) return {};
  const TurtleTerm term = bracket.is('(')    ? collection()
                          : bracket.is('[')  ? blank_node_property_list()
                          : bracket.is("<<") ? reified_triple()
                                             : triple_term();
  --depth_;
  return term;
}

// These four start after their opening bracket.

TurtleTerm StatementReader::blank_node_property_list() {
  const TurtleTerm blank = terms_.new_blank();
  if (!peek().is(']')) predicate_object_list(blank);
  if (!accept(']')) expected("']', ';' or ','");
  return blank;
}

TurtleTerm StatementReader::collection() {
  const auto next_cell = [this] { return peek().is(')') ? TurtleTerm::iri(vocabulary::rdf_nil) : terms_.new_blank(); };
  const TurtleTerm head = next_cell();
  for (TurtleTerm cell = head; !fault_ && !accept(')');) {
    add(cell, TurtleTerm::iri(vocabulary::rdf_first), object());
    const TurtleTerm rest = next_cell();
    add(cell, TurtleTerm::iri(vocabulary::rdf_rest), rest);
    cell = rest;
  }
  return head;
}

/// Gives the reifier.
TurtleTerm StatementReader::reified_triple() {
  const TurtleTerm subject = peek().is("<<") ? bracketed_object() : node("a subject");
  const TurtleTerm triple = triple_term_of({subject, verb(), tt_object(true)});
  const TurtleTerm name = reifier();
  expect(">>");
  add(name, TurtleTerm::iri(vocabulary::rdf_reifies), triple);
  return name;
}

TurtleTerm StatementReader::triple_term() {
  const TurtleTerm triple = triple_term_of({node("a subject"), verb(), tt_object(false)});
  expect(")>>");
  return triple;
}

/// ttObject, and with `may_be_reified` rtObject.
TurtleTerm StatementReader::tt_object(bool may_be_reified) {
  const TurtleToken& token = peek();
  if (token.kind == Kind::string) return rdf_literal();
  if (token.is("<<(") || (may_be_reified && token.is("<<"))) return bracketed_object();
  const std::string_view datatype = token.kind == Kind::word && !is_line_based_ ? datatype_of_word(token.text) : "";
  if (datatype.empty()) return node("an object");
  ++at_;
  return {.kind = TermKind::literal, .name = {.rest = datatype}, .text = token.text};
}

TurtleTerm StatementReader::triple_term_of(const TurtleTriple& parts) {
  if (parts[2].depth >= max_triple_term_depth) fail(triple_term_too_deep());
  return terms_.triple_term(parts);
}

/// A new blank node unless a "~" names another.
TurtleTerm StatementReader::reifier() {
  const bool is_named = accept('~') && (peek().kind == Kind::iri || peek().kind == Kind::word || at_anon());
  return is_named ? node("a reifier") : terms_.new_blank();
}

TurtleTerm StatementReader::node(std::string_view what) {
  if (at_anon()) {
    at_ += 2;
    return terms_.new_blank();
  }
  if (peek().kind != Kind::word || !peek().text.starts_with("_:")) return iri(what);
  TurtleTerm blank;
  take(TurtleTerms::check_label(peek().text, blank));
  return blank;
}

TurtleTerm StatementReader::iri(std::string_view what) {
  TurtleTerm term{.kind = TermKind::iri};
  const TurtleToken& token = peek();
  if (const auto prefix = prefix_of(token)) {
    take(terms_.check_prefixed_name(token.text, *prefix, loose_, term.name));
  } else if (token.kind != Kind::iri) {
    expected(what);
  } else {
    TurtleTerms::Fault fault = TurtleTerms::check_iri(token, term.name);
    if (!fault && is_line_based_ && !is_absolute(term.name.rest))
      fault = "the IRI is relative, and this syntax has no base";
    take(fault);
  }
  return term;
}

TurtleTerm StatementReader::rdf_literal() {
  TurtleTerm literal;
  const std::string_view token = peek().text;
  if (is_line_based_ && (token[0] != '"' || token.starts_with(R"(""")"))) {
    fail("a string of this syntax stands between single double quotes");
    return literal;
  }
  take(TurtleTerms::check_string(token, loose_, literal));
  if (peek().kind == Kind::at_word) {
    take(TurtleTerms::check_language(peek().text, loose_, literal));
  } else if (peek().kind == Kind::carets) {
    ++at_;
    literal.name = iri("a datatype").name;
  } else {
    return literal;
  }
  if (!fault_ && announces_1_2_) check_literal_of_1_2(literal);
  return literal;
}

/// RDF 1.1 has no such literals either, but its grammars let them pass, and documents have them.
void StatementReader::check_literal_of_1_2(const TurtleTerm& literal) {
  constexpr std::size_t longest_language_subtag = 8;
  const std::string_view datatype = terms_.spell({.kind = TermKind::iri, .name = literal.name}, rooms_[0]).value;
  const bool lacks_tag = datatype == vocabulary::rdf_lang_string || datatype == vocabulary::rdf_dir_lang_string;
  if (!lacks_tag && literal.language.substr(0, literal.language.find('-')).size() <= longest_language_subtag) return;
  --at_;
  fail(lacks_tag ? "a literal of this datatype is written with a language tag" : "invalid language tag");
}

std::optional<std::string_view> StatementReader::prefix_of(const TurtleToken& token) const {
  if (token.kind != Kind::word || is_line_based_) return std::nullopt;
  const std::string_view prefix(token.text.begin(), std::ranges::find(token.text, ':'));
  return prefix.size() == token.text.size() || prefix == "_" ? std::nullopt : std::optional(prefix);
}

bool StatementReader::at_anon() const {
  return peek().is('[') && !is_line_based_ && at_ + 1 < tokens_.size() && tokens_[at_ + 1].is(']');
}

// Triples.

void StatementReader::add(const TurtleTerm& subject, const TurtleTerm& predicate, const TurtleTerm& object) {
  if (fault_) return;
  if (held_.size() == max_held_triples) give_held();
  held_.emplace_back(subject, predicate, object);
}

void StatementReader::give_held() {
  for (const auto& [subject, predicate, object] : held_) {
    if (document_.stopped()) break;
    document_.give(terms_.spell(subject, rooms_[0]), terms_.spell(predicate, rooms_[1]),
                   terms_.spell(object, rooms_[2]));
  }
  held_.clear();
}

}  // namespace wend::rdf
