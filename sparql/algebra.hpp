#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "rdf/term.hpp"
#include "sparql/function.hpp"

/// The SPARQL algebra, as plain values, so that a planner's pass is a function from one to another.
namespace wend::sparql {

/// An index into `Query::variables`. One name has one index in the whole query, subqueries included.
enum class Variable : std::uint32_t {};

/// A place in a pattern. The blank nodes of a pattern are hidden variables; only a CONSTRUCT template has blank terms.
using Node = std::variant<Variable, rdf::Term>;

struct Pattern;

struct Expression {
  Function function = Function::constant;
  std::vector<Expression> arguments;
  rdf::Term term;                ///< The value of `constant`; the IRI of `custom`, which casts are too.
  Variable variable{};           ///< Of `variable` and `bound`.
  std::vector<Pattern> pattern;  ///< One, for `exists`. NOT EXISTS is `logical_not` of that.
};

struct Path {
  enum class Kind { link, inverse, sequence, alternative, zero_or_more, one_or_more, zero_or_one, negated };
  Kind kind = Kind::link;
  std::string iri;          ///< Of a link.
  std::vector<Path> parts;  ///< Those of `negated` are links, and inverses of links.
};

struct Triple {
  Node subject, predicate, object;
  std::uint32_t position = 0;  ///< Among the query's triple and path patterns, in written order, from 0.
};

/// Any path but a single link, which is a Triple.
struct PathTriple {
  Node subject;
  Path path;
  Node object;
  std::uint32_t position = 0;
};

/// `<<( subject predicate object )>>`, for which the hidden variable `term` stands in a triple pattern or a template.
///
/// As a pattern it has one operand, which binds `term`. Its solutions are those of the operand in which that is a
/// triple term with such parts, with the variables of the parts and without `term`. The parts are not asserted.
struct TripleTermPattern {
  Variable term{};
  Node subject, predicate, object;
};

/// Any number of operands; none is the empty pattern. A basic graph pattern is a Join of Triples.
struct Join {
  bool ordered = false;  ///< A planner has chosen the order of the operands, and later passes keep it.
};

/// Any number of operands.
struct Union {};

/// Two operands.
struct LeftJoin {
  std::vector<Expression> conditions;
};

/// Two operands.
struct Minus {};

/// One operand. All conditions must hold.
struct Filter {
  std::vector<Expression> conditions;
};

struct Assignment {
  Variable variable{};
  Expression expression;
};

/// One operand.
struct Extend {
  Assignment assignment;
};

struct Values {
  std::vector<Variable> variables;
  std::vector<std::vector<rdf::Term>> rows;  ///< UNDEF is an unbound term.
};

/// One operand.
struct Graph {
  Node name;
};

/// One operand.
struct Service {
  Node endpoint;
  bool silent = false;
  /// If a planner has found that the endpoint can answer the whole query: its text. The operand then only names the
  /// variables of the answer.
  std::string query;
};

struct Aggregate {
  enum class Kind { count, sum, min, max, avg, sample, group_concat };
  Kind kind = Kind::count;
  bool distinct = false;
  std::optional<Expression> argument;  ///< Empty for COUNT(*).
  std::string separator = " ";
  Variable result{};  ///< Hidden. Expressions name this in the aggregate's place.
};

struct OrderKey {
  Expression expression;
  bool descending = false;
};

/// One operand, the WHERE clause. The members apply in the order in which they stand.
struct Select {
  bool grouped = false;              ///< Has GROUP BY or an aggregate.
  std::vector<Assignment> group_by;  ///< `?x` is ?x := ?x; an expression without AS has a hidden variable.
  std::vector<Aggregate> aggregates;
  std::vector<Expression> having;
  std::optional<Values> values;         ///< The closing VALUES if `grouped`; otherwise it is joined into the operand.
  std::vector<Assignment> assignments;  ///< Each (expression AS ?variable).
  std::vector<OrderKey> order;
  std::vector<Variable> projection;  ///< `*` is spelled out.
  bool distinct = false;
  bool reduced = false;
  std::uint64_t offset = 0;
  std::optional<std::uint64_t> limit;
};

/// A path `*`, `+` or `?`, which `planner::expand_paths` makes. One operand: a single step, which leads from the hidden
/// variable `from` to the hidden variable `to`, and shares no variable with the rest of the query. If the
/// path may be empty and lies between two variables, a second operand binds `from` to every node of the graph.
struct Closure {
  PathTriple triple;
  Variable from{}, to{};
  bool backward = false;  ///< Walked from the object to the subject.
};

/// One operand, and the same solutions as that. A planner has found that endpoints may have matches for it.
struct Sourced {
  std::vector<std::uint32_t> datasets;  ///< Their numbers in the VoID store.
  std::optional<std::uint64_t> limit;   ///< So many solutions from each are enough.
  std::optional<Node> graph;            ///< Within GRAPH: its IRI, or a hidden variable that stands for its name.
  std::vector<Pattern> sent;            ///< One: the operand in the form in which endpoints get it.
  bool is_set = true;                   ///< A solution counts once, however many endpoints have it.
  bool is_local_too = false;            ///< Files and documents may match it as well.
};

struct Pattern {
  std::variant<Join, Triple, PathTriple, Union, LeftJoin, Minus, Filter, Extend, Values, Graph, Service, Select,
               Closure, Sourced, TripleTermPattern>
      form;
  std::vector<Pattern> operands;

  template <class Form>
  [[nodiscard]] const Form* as() const {
    return std::get_if<Form>(&form);
  }
  template <class Form>
  [[nodiscard]] Form* as() {
    return std::get_if<Form>(&form);
  }
};

struct VariableName {
  std::string text;     ///< Without "?". Valid in SPARQL and unique in the query, also if hidden.
  bool hidden = false;  ///< Stands for a blank node, an aggregate or the like, and is no part of `*`.
};

enum class QueryForm : std::uint8_t { select, ask, construct, describe };

constexpr bool is_graph(QueryForm form) { return form == QueryForm::construct || form == QueryForm::describe; }

struct Query {
  QueryForm form = QueryForm::select;
  /// Always a Select. It projects the variables of `construct` or `describe` for those forms, and none for ASK.
  Pattern pattern;
  std::vector<Triple> construct;
  std::vector<TripleTermPattern> construct_terms;  ///< The triple terms of `construct`, the inner ones first.
  std::vector<Node> describe;
  std::vector<std::string> from, from_named;
  std::vector<VariableName> variables;
  std::string base;
  std::vector<std::pair<std::string, std::string>> prefixes;  ///< Each prefix, and its namespace.
  std::vector<std::string> assumed_prefixes;                  ///< Those of them that are well known, and undeclared.
  std::optional<std::string> version;                         ///< What its last VERSION announces.
  bool has_1_2_syntax = false;                                ///< It has something that SPARQL 1.1 cannot say.

  [[nodiscard]] const std::string& name_of(Variable variable) const;
  [[nodiscard]] const Select& select() const;
  /// A name that no variable of the query has.
  [[nodiscard]] std::string unused_name() const;
  Variable add_hidden_variable();
};

}  // namespace wend::sparql
