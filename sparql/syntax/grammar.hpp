#pragma once

#include <algorithm>
#include <map>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "sparql/algebra.hpp"
#include "sparql/limits.hpp"
#include "sparql/syntax/keywords.hpp"
#include "sparql/syntax/select_clause.hpp"
#include "sparql/syntax/tokens.hpp"

namespace wend::sparql::syntax {

/// A recursive descent over the grammar of SPARQL 1.2 Query, whose rules give the functions their names. It builds the
/// algebra as it goes. Throws Fault.
class Grammar {
 public:
  Grammar(std::string_view text, std::string_view base, bool assumes_prefixes);
  Query query_unit() &&;

 private:
  /// A group whose filters are not yet applied, since those of an OPTIONAL become its conditions.
  struct Group {
    Pattern pattern;
    std::vector<Expression> filters;
  };
  /// A predicate: a variable or an IRI, or else a path.
  using Verb = std::variant<Node, Path>;
  using Patterns = std::vector<Pattern>;
  /// What a block of triples may hold, and what its blank nodes are.
  enum class Block { pattern, construct_where, construct_template };

  /// Gives a member another value until the end of a scope.
  template <class T>
  class Scoped {
   public:
    Scoped(T& member, T value) : member_(member), outer_(std::exchange(member, value)) {}
    ~Scoped() { member_ = outer_; }

   private:
    T& member_;
    T outer_;
  };

  /// Bounds the depth of a left-deep tree, such as `a + b + c`, which grows without any bracket. One lives while such a
  /// tree is built. `chain_` is the longest chain in the subtrees that were finished since the innermost one began.
  class Chain {
   public:
    explicit Chain(Grammar& grammar) : grammar_(grammar), siblings_(std::exchange(grammar.chain_.used, 0)) {}
    ~Chain() { grammar_.chain_.used = std::max(grammar_.chain_.used, siblings_); }
    void grow() { grammar_.chain_.take(grammar_.in_.offset()); }

   private:
    Grammar& grammar_;
    std::size_t siblings_;
  };

  // query_rules.cpp
  void prologue();
  void version_decl();
  void refuse_update();
  Pattern select_query(bool is_outermost);
  Pattern construct_query();
  void finish_template(Pattern& select);
  Pattern describe_query();
  Pattern ask_query();
  SelectClause select_clause(Select& select);
  void dataset_clauses();
  Pattern where_clause();
  Pattern solution_modifier(Select select, const SelectClause& clause, Pattern where);
  void group_clause(Select& select, const Pattern& where);
  void order_clause(Select& select);
  void limit_offset_clauses(Select& select);
  std::uint64_t count();

  // pattern_rules.cpp
  Pattern group_graph_pattern();
  Group unfiltered_group();
  Group group_graph_pattern_sub();
  bool left_deep_pattern(Pattern& left);
  Pattern joined_pattern();
  Pattern group_or_union_graph_pattern();
  Assignment bind(const Pattern& before);
  Values data_block();
  rdf::Term data_block_value();

  // triple_rules.cpp
  Patterns triples_template(Block block);
  void triples_same_subject(Patterns& out);
  void property_list_not_empty(const Node& subject, Patterns& out);
  Verb verb();
  void annotated_object(const Node& subject, const Verb& predicate, Patterns& out);
  Node object(const Node& subject, const Verb& predicate, Patterns& out);
  Node graph_node(Patterns& out);
  Node collection(Patterns& out);
  Node blank_node();
  Node labelled_blank_node();
  [[nodiscard]] bool at_graph_node() const;
  [[nodiscard]] bool at_verb() const;

  // triple_term_rules.cpp
  Node triple_term();
  Node triple_term_part();
  Node simple_verb();
  Node reified_triple(Patterns& out);
  void annotation(const Node& subject, const Verb& predicate, const Node& object, Patterns& out);
  Node reifier_id();
  [[nodiscard]] bool at_reifier_id() const;
  void add_reifies(const Node& reifier, const Node& triple, Patterns& out);
  Node triple_term_of(Node subject, Node predicate, Node object);
  rdf::Term constant_triple_term(rdf::TermView subject, rdf::TermView predicate, rdf::TermView object);
  Pattern with_triple_terms(Triple triple);
  Pattern with_triple_terms(Pattern pattern, const Node& subject, const Node& object);
  rdf::Term triple_term_data();
  Expression expr_triple_term();

  // path_rules.cpp
  Path path_alternative();
  Path path_sequence();
  Path path_elt_or_inverse();
  Path path_primary();
  Path path_one_in_property_set();
  Path path_link();

  // expression_rules.cpp
  Expression expression();
  Expression conditional_expression(Precedence level);
  Expression relational_expression();
  Expression additive_expression();
  Expression multiplicative_expression();
  Expression unary_expression();
  Expression primary_expression();
  Expression bracketted_expression();
  Expression constraint();
  Expression built_in_call();
  Expression exists_func();
  Expression aggregate(Aggregate::Kind kind);
  Expression iri_or_function();
  void expression_list(std::vector<Expression>& out);
  const Operator* accept_operator(Precedence level);
  [[nodiscard]] bool at_constraint() const;

  // term_rules.cpp
  Variable var();
  Variable hidden_variable();
  Node var_or_iri();
  std::string iri();
  void assume_prefix(const std::string& prefix, std::string_view name);
  std::string iriref();
  rdf::Term literal();
  [[nodiscard]] bool at_iri() const;
  [[nodiscard]] bool at_literal() const;

  Tokens in_;
  bool assumes_prefixes_;
  Query query_;
  std::unordered_map<std::string, std::string> namespaces_;
  std::unordered_map<std::string, Variable> variables_;
  std::map<Variable, TripleTermPattern> triple_terms_;  ///< By the hidden variable of each.

  struct Label {
    Variable variable;
    std::size_t basic_pattern;
  };
  std::unordered_map<std::string, Label> labels_;
  std::size_t basic_pattern_ = 0;  ///< Tells the basic graph pattern being read from all others.
  std::size_t basic_patterns_ = 0;
  std::size_t template_blanks_ = 0;
  std::uint32_t position_ = 0;
  Block block_ = Block::pattern;
  std::vector<Aggregate>* aggregates_ = nullptr;  ///< Null where no aggregate may stand.

  Quota chain_{limits::chain, "operators in one chain"};
  Quota patterns_{limits::patterns, "triple patterns and path steps"};
  Quota groups_{limits::groups, "groups and VALUES blocks"};
  Quota conditions_{limits::conditions, "conditions and keys"};
  Quota variable_count_{limits::variables, "variables"};
  Quota iri_bytes_{limits::iri_bytes, "bytes of IRIs"};
};

}  // namespace wend::sparql::syntax
