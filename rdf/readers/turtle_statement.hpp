#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "rdf/readers/syntax.hpp"
#include "rdf/readers/turtle_lexer.hpp"
#include "rdf/readers/turtle_terms.hpp"

namespace wend::rdf {

struct TurtleFault {
  const char* place = nullptr;  ///< In the document's text.
  std::string message;
};

/// A recursive descent over one statement of Turtle, TriG, N-Triples or N-Quads, in their versions 1.1 and 1.2. The
/// functions have the names of Turtle's rules. A statement gives all its triples or none, unless it is very long.
///
/// A document may have millions of faults, so none is thrown: after the first, the tokens seem to have ended.
class StatementReader {
 public:
  StatementReader(Syntax syntax, Document& document);

  /// `loose` lets prefixed names hold characters that the grammar forbids, and directives be in upper case.
  std::optional<TurtleFault> read(TurtleTokens tokens, bool loose);
  /// Reads the name of a graph of TriG and its opening brace.
  std::optional<TurtleFault> open_graph(TurtleTokens tokens, bool loose);

 private:
  using Kind = TurtleToken::Kind;

  void start(TurtleTokens tokens, bool loose);
  [[nodiscard]] const TurtleToken& peek() const { return at_ < tokens_.size() ? tokens_[at_] : no_token; }
  template <class Mark>
  bool accept(Mark mark) {
    const bool is_next = peek().is(mark);
    at_ += is_next ? 1 : 0;
    return is_next;
  }
  void expect(std::string_view mark);
  void expect_end();
  void expected(std::string_view what);
  void fail(std::string message);
  /// Moves past the next token if that has no fault.
  void take(const TurtleTerms::Fault& fault);

  void directive();
  void version_specifier();
  void triple_or_quad();
  void triples();
  void predicate_object_list(const TurtleTerm& subject);
  void annotation(const TurtleTriple& annotated);
  TurtleTerm verb();
  TurtleTerm object();
  TurtleTerm bracketed_object();
  TurtleTerm blank_node_property_list();
  TurtleTerm collection();
  TurtleTerm reified_triple();
  TurtleTerm triple_term();
  TurtleTerm tt_object(bool may_be_reified);
  TurtleTerm triple_term_of(const TurtleTriple& parts);
  TurtleTerm reifier();
  /// An IRI, or a blank node without properties. `what` words what may stand here.
  TurtleTerm node(std::string_view what);
  TurtleTerm iri(std::string_view what);
  TurtleTerm rdf_literal();
  void check_literal_of_1_2(const TurtleTerm& literal);
  /// None unless the token is a prefixed name.
  [[nodiscard]] std::optional<std::string_view> prefix_of(const TurtleToken& token) const;
  [[nodiscard]] bool at_anon() const;
  bool enter();

  void add(const TurtleTerm& subject, const TurtleTerm& predicate, const TurtleTerm& object);
  void give_held();

  static constexpr TurtleToken no_token{};

  Document& document_;
  TurtleTerms terms_;
  bool is_line_based_, has_quads_;
  bool announces_1_2_;
  std::string_view graph_;  ///< N-Quads: the name of the last statement's graph, as it is written.

  TurtleTokens tokens_;
  std::size_t at_ = 0;
  bool loose_ = false;
  std::size_t depth_ = 0;
  std::optional<TurtleFault> fault_;
  std::vector<std::tuple<TurtleTerm, TurtleTerm, TurtleTerm>> held_;
  std::array<TurtleTerms::Room, 3> rooms_;
};

}  // namespace wend::rdf
