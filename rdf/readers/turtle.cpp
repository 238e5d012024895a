#include "rdf/readers/turtle.hpp"

#include <fmt/core.h>

#include <new>
#include <tuple>

#include "base/encoding.hpp"
#include "rdf/readers/limits.hpp"
#include "rdf/readers/turtle_statement.hpp"

namespace wend::rdf {
namespace {

/// The tokens before the first reifier or annotation outside brackets.
TurtleTokens without_annotations(TurtleTokens tokens) {
  std::size_t depth = 0;
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    if (depth == 0 && (tokens[i].is('~') || tokens[i].is("{|"))) return tokens.first(i);
    if (tokens[i].opens()) ++depth;
    if (tokens[i].closes()) --depth;
  }
  return tokens;
}

/// Cuts a document into statements, so that an error costs no more than the one it is in.
class TurtleReader {
 public:
  TurtleReader(Syntax syntax, Document& document)
      : document_(document),
        lexer_(document.text()),
        statements_(syntax, document),
        has_graphs_(syntax == Syntax::trig) {
    tokens_.reserve(40);
  }

  void read() {
    while (!document_.stopped() && gather()) {
      auto fault = read_statement();
      if (fault && may_loosen(*fault)) fault = read_again_loosely(*fault);
      if (fault) {
        document_.fail_at(fault->place, std::move(fault->message));
        salvage();
      }
      if (tokens_.back().is('{') || tokens_.back().is('}')) in_graph_ = has_graphs_ && tokens_.back().is('{');
      if (has_graphs_ && tokens_.back().is('}')) document_.set_graph({});
    }
    if (in_graph_)
      document_.fail_at(document_.text().data() + document_.text().size(), "the graph has no closing brace");
  }

 private:
  using Kind = TurtleToken::Kind;

  /// Takes the tokens up to the next dot or brace, or to the end of a directive that has no dot. False at the end.
  bool gather() {
    tokens_.clear();
    while (tokens_.size() < limits::tokens_in_statement) {
      // Made in its place: copying a token just after it was written stalls the processor.
      const TurtleToken& token = *new (&tokens_.emplace_back()) TurtleToken(lexer_.next());
      if (token.kind == Kind::end) {
        tokens_.pop_back();
        break;
      }
      if (ends_statement(token) || is_whole_sparql_directive()) break;
    }
    return !tokens_.empty();
  }

  static bool ends_statement(const TurtleToken& token) { return token.is('.') || token.is('{') || token.is('}'); }

  [[nodiscard]] bool is_whole_sparql_directive() const {
    const Kind last = tokens_.back().kind;
    return tokens_.size() <= 3 && (last == Kind::iri || last == Kind::string) && tokens_.front().is_sparql_directive();
  }

  std::optional<TurtleFault> read_statement() {
    const TurtleToken& first = tokens_.front();
    const TurtleToken& last = tokens_.back();
    const auto fault = [](const TurtleToken& token, std::string message) {
      return TurtleFault{place_of(token.text), std::move(message)};
    };
    if (in_graph_ && (first.kind == Kind::at_word || first.is_sparql_directive())) {
      return fault(first, "a directive cannot stand in a graph");
    }
    if (first.is('.') && lexer_.loose()) return std::nullopt;  // As after `PREFIX a: <b>`.
    if (last.is('.') || is_whole_sparql_directive()) return statements_.read(tokens_, lexer_.loose());
    if (last.is('{') && has_graphs_ && !in_graph_) return statements_.open_graph(tokens_, lexer_.loose());
    if (last.is('}') && in_graph_) {
      if (tokens_.size() == 1) return std::nullopt;
      return read_with_dot(TurtleTokens(tokens_).first(tokens_.size() - 1));
    }
    if (ends_statement(last)) return fault(last, "unexpected " + quote(last.text));
    if (tokens_.size() == limits::tokens_in_statement) {
      return fault(first, fmt::format("the statement is longer than the limit of {} tokens", tokens_.size()));
    }
    return fault(last,
                 last.kind == Kind::unclosed ? "the document ends inside a term" : "the statement has no final dot");
  }

  /// Reads the tokens with a final dot that is not in the text.
  std::optional<TurtleFault> read_with_dot(TurtleTokens tokens) {
    static constexpr std::string_view mark = ".";
    assembled_.assign(tokens.begin(), tokens.end());
    assembled_.push_back({Kind::punctuation, mark});
    auto fault = statements_.read(assembled_, lexer_.loose());
    if (fault && fault->place == place_of(mark)) fault->place = place_of(tokens.back().text);
    return fault;
  }

  /// A local file is held to the grammar, unless its fault is the one that every file from DBpedia has.
  [[nodiscard]] bool may_loosen(const TurtleFault& fault) const {
    return !lexer_.loose() && (!document_.source().strict || fault.message.starts_with("invalid character U+"));
  }

  /// The lexer stays loose afterwards, so no text is read more than twice.
  std::optional<TurtleFault> read_again_loosely(const TurtleFault& first_fault) {
    lexer_.loosen_from(place_of(tokens_.front().text));
    gather();
    auto fault = read_statement();
    if (!fault) {
      const auto offset = static_cast<std::size_t>(first_fault.place - place_of(document_.text()));
      document_.repair(error_at(document_.text(), offset, first_fault.message + "; such terms were read as meant"));
    }
    return fault;
  }

  /// How far the token is indented. Empty if it is not the first of its line.
  [[nodiscard]] std::optional<std::size_t> indentation(const TurtleToken& token) const {
    const std::string_view before(place_of(document_.text()), place_of(token.text));
    const std::size_t last = before.find_last_not_of(" \t");
    if (last != std::string_view::npos && before[last] != '\n' && before[last] != '\r') return std::nullopt;
    return before.size() - (last + 1);
  }

  /// What failed as one statement may be several, with dots missing. A new one is taken to start at each line that is
  /// indented no further than the first, unless the line before asks for more.
  void salvage() {
    const std::size_t margin = indentation(tokens_.front()).value_or(0);
    std::size_t start = 0;
    for (std::size_t i = 1; i <= tokens_.size() && !document_.stopped(); ++i) {
      if (i < tokens_.size()) {
        const TurtleToken& previous = tokens_[i - 1];
        const bool continues = previous.is(';') || previous.is(',') || previous.opens() ||
                               previous.kind == Kind::carets || previous.is('~') || tokens_[i].is("{|") ||
                               (tokens_[i].kind == Kind::punctuation && !tokens_[i].opens());
        if (continues || indentation(tokens_[i]).value_or(margin + 1) > margin) continue;
      }
      salvage_statement(TurtleTokens(tokens_).subspan(start, i - start));
      start = i;
    }
  }

  void salvage_statement(TurtleTokens tokens) {
    if (tokens.front().kind == Kind::at_word || tokens.front().is_sparql_directive()) {
      const bool lacks_dot = tokens.front().kind == Kind::at_word && !tokens.back().is('.');
      std::ignore = lacks_dot ? read_with_dot(tokens) : statements_.read(tokens, true);
    } else if (!tokens.back().is('.') || statements_.read(tokens, true)) {
      salvage_objects(tokens);
    }
  }

  /// Reads each object of a bad statement as a statement of its own. It stops where terms are missing or in excess,
  /// since what follows may then belong to another subject.
  void salvage_objects(TurtleTokens tokens) {
    if (tokens.front().kind == Kind::punctuation) return;
    std::vector<TurtleToken> triple{tokens.front()};
    std::size_t depth = 0;
    for (const TurtleToken& token : tokens.subspan(1)) {
      if (token.opens()) ++depth;
      if (token.closes() && depth-- == 0) return;
      if (depth > 0 || !(token.is(',') || token.is(';') || token.is('.') || token.is('}'))) {
        triple.push_back(token);
      } else if (triple.size() > 1) {
        if (count_terms(triple) != 3 || document_.stopped()) return;
        // A bad annotation does not cost its triple.
        if (read_with_dot(triple)) read_with_dot(without_annotations(triple));
        triple.resize(token.is(',') ? 2 : 1);
      }
    }
  }

  Document& document_;
  TurtleLexer lexer_;
  StatementReader statements_;
  bool has_graphs_;
  bool in_graph_ = false;
  std::vector<TurtleToken> tokens_;
  std::vector<TurtleToken> assembled_;
};

}  // namespace

void read_turtle(Syntax syntax, Document& document) {
  // Servers mix up the labels of TriG and its two subsets.
  if (!document.source().strict && syntax != Syntax::nquads) syntax = Syntax::trig;
  TurtleReader(syntax, document).read();
}

}  // namespace wend::rdf
