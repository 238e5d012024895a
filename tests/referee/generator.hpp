#pragma once

#include <cstdint>
#include <random>
#include <string>
#include <vector>

#include "tests/referee/session.hpp"

namespace wend::testing {

/// Makes small webs and SELECT queries over all operators, from so few names that they often meet.
class Generator {
 public:
  enum class Shape {
    /// Any variable anywhere, and some triples in other documents than their subject's.
    wild,
    /// Every pattern steps forward from a subject that is known by then, so following links must find the whole answer.
    anchored,
  };

  /// Every fourth seed gives RDF 1.2 and SPARQL 1.2.
  Generator(std::uint32_t seed, Shape shape) : random_(seed), is_wild_(shape == Shape::wild), is_1_2_(seed % 4 == 3) {}

  /// Has some groups go to this endpoint, which must hold the whole web.
  void use_service(std::string url) { service_ = std::move(url); }
  void avoid_graphs() { has_graphs_ = false; }

  Documents web();
  /// A LIMIT comes with an order in which only equal rows tie.
  std::string query() { return select({}, 2); }
  /// Two or three chains of patterns from constants, in a mixed order, which share no variable. Their ends are ?x2, ?y2
  /// and ?z2.
  std::string independent_patterns();

 private:
  using Names = std::vector<std::string>;

  bool chance(unsigned percent) { return random_() % 100 < percent; }
  std::string pick(const Names& names) { return names[random_() % names.size()]; }
  std::string variable() { return pick({"?a", "?b", "?c", "?d"}); }
  std::string new_variable() { return "?v" + std::to_string(++variables_); }
  std::string resource() { return pick({":a", ":b", ":c", ":d", ":e"}); }
  std::string predicate() { return pick({":p", ":q", ":r"}); }
  std::string constant();
  /// One that may have variables, which become `known`.
  std::string triple_term(Names& known);
  std::string expression_of_1_2();

  // `known` are the variables from which a pattern may step.
  std::string select(const Names& known, int depth);
  std::string group(const Names& known, int depth);
  std::string element(Names& known, int depth);
  std::string aggregate_then_step(Names& known, int depth);
  std::string service(Names& known, int depth);
  std::string triple(Names& known, const Names& from_outside);
  std::string path(int depth);
  std::string expression(const Names& known, int depth);
  std::string values();

  std::mt19937 random_;
  bool is_wild_;
  bool is_1_2_;
  bool has_graphs_ = true;
  std::string service_;
  unsigned variables_ = 0;
};

}  // namespace wend::testing
