#include "planner/equality_joins.hpp"

#include <algorithm>
#include <iterator>

#include "planner/walk.hpp"
#include "sparql/build.hpp"
#include "sparql/variables.hpp"

namespace wend::planner {
namespace {

using namespace sparql;

/// Each key makes the tree of patterns deeper.
constexpr std::size_t most_keys = 8;

/// Calls `visit` with the two sides of each equality that the condition demands.
template <class Visit>
void for_each_equality(const Expression& condition, const Visit& visit) {
  if (condition.function == Function::logical_and) {
    for (const Expression& conjunct : condition.arguments) for_each_equality(conjunct, visit);
  }
  if (is_equality_of_variables(condition)) visit(condition.arguments[0], condition.arguments[1]);
}

/// The variables of the operands that are connected with those given, directly or by way of others.
Variables connected(Variables reached, const std::vector<Variables>& operands) {
  for (std::size_t before = 0; std::exchange(before, reached.size()) != reached.size();) {
    for (const Variables& operand : operands) {
      if (shares(operand, reached)) reached.insert(operand.begin(), operand.end());
    }
  }
  return reached;
}

class Keying {
 public:
  explicit Keying(Query& query) : query_(query) {}

  void rewrite(Pattern& pattern) {
    const auto for_each_in = [&](const std::vector<Expression>& conditions, auto key) {
      for (const Expression& condition : conditions) {
        for_each_equality(condition, [&](const Expression& a, const Expression& b) {
          if (keys_ < most_keys) (this->*key)(pattern, a, b);
        });
      }
    };
    if (const auto* filter = pattern.as<Filter>()) for_each_in(filter->conditions, &Keying::key_filter);
    if (const auto* optional = pattern.as<LeftJoin>()) for_each_in(optional->conditions, &Keying::key_optional);
  }

 private:
  /// A side whose variables no operand binds gets an empty pattern: inside EXISTS they have values all the same.
  void key_filter(Pattern& filter, const Expression& a, const Expression& b) {
    Pattern& where = filter.operands.front();
    if (uses<Service>(where)) return;
    if (where.as<Join>() == nullptr) where = make_pattern(Join{}, std::move(where));
    std::vector<Variables> scopes;
    std::ranges::transform(where.operands, std::back_inserter(scopes), in_scope);
    const Variables with_a = connected(mentioned(a), scopes);
    const Variables with_b = connected(mentioned(b), scopes);
    if (shares(with_a, with_b)) return;

    Pattern side_a;
    Pattern side_b;
    Pattern rest;
    for (std::size_t i = 0; i < scopes.size(); ++i) {
      Pattern& part = shares(scopes[i], with_a) ? side_a : shares(scopes[i], with_b) ? side_b : rest;
      part.operands.push_back(std::move(where.operands[i]));
    }
    bind_key(side_a, a, side_b, b);
    where = make_pattern(Join{}, std::move(side_a), std::move(side_b), std::move(rest));
  }

  void key_optional(Pattern& optional, const Expression& a, const Expression& b) {
    Pattern& left = optional.operands.front();
    Pattern& right = optional.operands.back();
    const Variables on_left = in_scope(left);
    const Variables on_right = in_scope(right);
    const auto lies_apart = [&](const Expression& first, const Expression& second) {
      return !shares(mentioned(first), on_right) && !shares(mentioned(second), on_left);
    };
    if (shares(on_left, on_right) || uses<Service>(right)) return;
    if (lies_apart(a, b)) return bind_key(left, a, right, b);
    if (lies_apart(b, a)) return bind_key(left, b, right, a);
  }

  void bind_key(Pattern& left, const Expression& a, Pattern& right, const Expression& b) {
    const Variable key = query_.add_hidden_variable();
    ++keys_;
    for (const auto& [side, value] : {std::pair(&left, &a), std::pair(&right, &b)}) {
      // A key that an error left unbound would join with every row.
      Expression total = make_call(Function::coalesce, make_call(Function::equality_key, *value),
                                   make_constant(rdf::Term::literal("")));
      *side = make_pattern(Extend{{key, std::move(total)}}, std::move(*side));
    }
  }

  Query& query_;
  std::size_t keys_ = 0;
};

}  // namespace

bool is_equality_of_variables(const Expression& condition) {
  if (condition.function != Function::equal && condition.function != Function::same_term) return false;
  return !has_exists(condition) && is_deterministic(condition) &&
         std::ranges::none_of(condition.arguments, [](const Expression& side) { return mentioned(side).empty(); });
}

Query key_equality_joins(Query query) {
  Keying keying(query);
  for_each_pattern(query.pattern, [&](Pattern& pattern) { keying.rewrite(pattern); });
  return query;
}

}  // namespace wend::planner
