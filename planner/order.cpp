#include "planner/order.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>
#include <map>

#include "planner/walk.hpp"
#include "sparql/variables.hpp"

namespace wend::planner {
namespace {

using namespace sparql;
using Conditions = std::vector<Expression>;

constexpr double last = std::numeric_limits<double>::max();
constexpr double taken = std::numeric_limits<double>::infinity();

void add_conjuncts(Expression condition, Conditions& conditions) {
  if (condition.function != Function::logical_and) return conditions.push_back(std::move(condition));
  for (Expression& argument : condition.arguments) add_conjuncts(std::move(argument), conditions);
}

/// Removes and returns the conditions that `take` accepts.
Conditions extract(Conditions& conditions, const std::function<bool(const Expression&)>& take) {
  const auto accepted = std::ranges::stable_partition(conditions, std::not_fn(take));
  Conditions result(std::make_move_iterator(accepted.begin()), std::make_move_iterator(accepted.end()));
  conditions.erase(accepted.begin(), accepted.end());
  return result;
}

bool is_ready(const Expression& expression, const Variables& sure, const std::function<bool(Variable)>& later) {
  if (expression.function == Function::variable || expression.function == Function::bound) {
    return sure.contains(expression.variable) || !later(expression.variable);
  }
  return std::ranges::all_of(expression.arguments, [&](const Expression& part) { return is_ready(part, sure, later); });
}

/// Removes and returns the conditions that mean the same when only `sure` is bound, and `later` is still to come.
Conditions extract_ready(Conditions& conditions, const Variables& sure, const std::function<bool(Variable)>& later) {
  return extract(conditions, [&](const Expression& condition) {
    // EXISTS costs look-ups itself, and RAND() must be drawn once for each whole solution.
    return is_ready(condition, sure, later) && !has_exists(condition) && is_deterministic(condition);
  });
}

std::size_t size_of(const Conditions& expressions) {
  std::size_t size = expressions.size();
  for (const Expression& expression : expressions)
    size += expression.term.value.size() / 64 + size_of(expression.arguments);
  return size;
}

void flatten(Pattern pattern, std::vector<Pattern>& conjuncts) {
  const auto* join = pattern.as<Join>();
  if (join == nullptr || join->ordered) return conjuncts.push_back(std::move(pattern));
  for (Pattern& operand : pattern.operands) flatten(std::move(operand), conjuncts);
}

Variables with(Variables variables, const Variables& more) {
  variables.insert(more.begin(), more.end());
  return variables;
}

class Orderer {
 public:
  explicit Orderer(const Costs& costs) : costs_(costs) {}

  /// `bound` may have values when the pattern is reached. `conditions` apply to its solutions.
  [[nodiscard]] Pattern order(Pattern pattern, const Variables& bound, Conditions conditions = {}) const {
    if (auto* filter = pattern.as<Filter>()) {
      for (Expression& condition : filter->conditions) add_conjuncts(std::move(condition), conditions);
      return order(std::move(pattern.operands.front()), bound, std::move(conditions));
    }
    if (pattern.as<Join>() != nullptr) {
      pattern = order_join(std::move(pattern), bound, conditions);
      return filtered(std::move(pattern), bound, std::move(conditions));
    }
    Conditions correlated = extract_correlated(conditions, pattern, bound);
    if (pattern.as<Union>() != nullptr) {
      const Conditions shared = for_every_branch(pattern.operands.size(), conditions);
      for (Pattern& branch : pattern.operands) branch = order(std::move(branch), bound, shared);
    } else if (auto* closure = pattern.as<Closure>()) {
      orient(*closure, pattern.operands, bound);
    } else if (const auto* select = pattern.as<Select>()) {
      order_operands(pattern, visible(*select, bound), {});
    } else if (pattern.as<Service>() == nullptr && !pattern.operands.empty()) {
      order_operands(pattern, bound, for_first_operand(pattern, conditions));
    }
    std::ranges::move(correlated, std::back_inserter(conditions));
    return filtered(std::move(pattern), bound, std::move(conditions));
  }

 private:
  /// `?q != ?p`, where only the rows before the pattern bind `?p`, drops next to nothing. Inside the pattern, it would
  /// keep those rows from sharing its solutions.
  [[nodiscard]] Conditions extract_correlated(Conditions& conditions, const Pattern& pattern,
                                              const Variables& bound) const {
    if (costs_.has_lookups() || pattern.operands.empty()) return {};
    return extract(conditions, [&](const Expression& condition) {
      if (condition.function != Function::not_equal || !shares(mentioned(condition), bound)) return false;
      return !std::ranges::includes(in_scope(pattern), mentioned(condition));
    });
  }

  static Variables visible(const Select& select, const Variables& bound) {
    Variables projected;
    std::ranges::copy_if(select.projection, std::inserter(projected, projected.end()),
                         [&](Variable variable) { return bound.contains(variable); });
    return projected;
  }

  [[nodiscard]] Conditions for_every_branch(std::size_t branches, Conditions& conditions) const {
    const std::size_t copies = branches * size_of(conditions);
    if (copies > copies_left_) return {};
    copies_left_ -= copies;
    return extract_ready(conditions, {}, [](Variable) { return false; });
  }

  static Conditions for_first_operand(const Pattern& pattern, Conditions& conditions) {
    if (conditions.empty()) return {};
    Variables later;
    if (pattern.as<LeftJoin>() != nullptr) later = in_scope(pattern.operands.back());
    if (const auto* extend = pattern.as<Extend>()) later = {extend->assignment.variable};
    if (pattern.as<TripleTermPattern>() != nullptr) later = in_scope(pattern);
    if (const auto* graph = pattern.as<Graph>(); graph != nullptr && std::holds_alternative<Variable>(graph->name)) {
      later = {std::get<Variable>(graph->name)};
    }
    return extract_ready(conditions, certain(pattern.operands.front()), [&](Variable v) { return later.contains(v); });
  }

  /// Each operand after the first, and each EXISTS, sees the solutions of those before it.
  void order_operands(Pattern& pattern, Variables bound, Conditions for_first) const {
    auto* left_join = pattern.as<LeftJoin>();
    for (Pattern& operand : pattern.operands) {
      Conditions conditions = std::exchange(for_first, {});
      if (left_join != nullptr && &operand == &pattern.operands.back()) conditions = for_optional(*left_join, operand);
      operand = order(std::move(operand), bound, std::move(conditions));
      bound.merge(in_scope(operand));
    }
    order_exists(pattern, bound);
  }

  /// The conditions of an OPTIONAL that concern its own variables alone can spare its look-ups.
  static Conditions for_optional(LeftJoin& left_join, const Pattern& right) {
    Conditions conjuncts;
    for (Expression& condition : left_join.conditions) add_conjuncts(std::move(condition), conjuncts);
    Conditions inner = extract_ready(conjuncts, certain(right), [](Variable) { return true; });
    left_join.conditions = std::move(conjuncts);
    return inner;
  }

  void order_exists(Pattern& pattern, const Variables& bound) const {
    for_each_expression(pattern, [&](Expression& expression) {
      for_each_exists(expression, [&](Pattern& inner) { inner = order(std::move(inner), bound); });
    });
  }

  [[nodiscard]] Pattern filtered(Pattern pattern, const Variables& bound, Conditions conditions) const {
    if (conditions.empty()) return pattern;
    std::ranges::stable_partition(conditions, std::not_fn(has_exists));
    const Variables seen = with(in_scope(pattern), bound);
    Pattern filter{Filter{std::move(conditions)}};
    filter.operands.push_back(std::move(pattern));
    order_exists(filter, seen);
    return filter;
  }

  void orient(Closure& closure, std::vector<Pattern>& operands, const Variables& bound) const {
    closure.backward = costs_.walks_backward(closure.triple, bound);
    operands.front() = order(std::move(operands.front()), {closure.backward ? closure.to : closure.from});
  }

  [[nodiscard]] Pattern order_join(Pattern join, Variables bound, Conditions& conditions) const {
    const bool as_given = join.as<Join>()->ordered;
    std::vector<Pattern> waiting;
    for (Pattern& operand : join.operands) flatten(std::move(operand), waiting);
    std::map<Variable, int> to_come;
    std::multimap<Variable, std::size_t> users;
    for (std::size_t i = 0; i < waiting.size(); ++i) {
      for (const Variable variable : in_scope(waiting[i])) ++to_come[variable];
      for (const Variable variable : mentioned(waiting[i])) users.emplace(variable, i);
    }
    // A cost changes only when a variable of its own pattern is bound, or the first of all.
    std::vector<double> costs(waiting.size());
    const auto weigh = [&](std::size_t i) {
      if (!as_given && costs[i] != taken) costs[i] = cost_of(waiting[i], bound);
    };
    for (std::size_t i = 0; i < waiting.size(); ++i) weigh(i);

    Pattern done{Join{.ordered = true}};
    Variables sure;
    for (std::size_t left = waiting.size(); left > 0; --left) {
      const auto cheapest = std::ranges::min_element(costs);
      *cheapest = taken;
      Pattern& next = waiting[cheapest - costs.begin()];
      const Variables own = in_scope(next);
      const Variables own_sure = certain(next);
      Conditions inner = extract_ready(conditions, own_sure, [](Variable) { return true; });
      done.operands.push_back(order(std::move(next), bound, std::move(inner)));
      sure.insert(own_sure.begin(), own_sure.end());
      for (const Variable variable : own) {
        --to_come[variable];
        if (!bound.insert(variable).second) continue;
        for (auto [user, end] = users.equal_range(variable); user != end; ++user) weigh(user->second);
        for (std::size_t i = 0; bound.size() == 1 && i < waiting.size(); ++i) weigh(i);
      }

      Conditions ready = extract_ready(conditions, sure, [&](Variable variable) { return to_come[variable] > 0; });
      if (ready.empty()) continue;
      Pattern so_far = filtered(std::exchange(done, {Join{.ordered = true}}), bound, std::move(ready));
      done.operands.push_back(std::move(so_far));
    }
    return done;
  }

  /// The cost of the first thing that the pattern would do.
  [[nodiscard]] double cost_of(const Pattern& pattern, const Variables& bound) const {
    if (const auto* triple = pattern.as<Triple>()) return costs_.of(*triple, bound);
    if (const auto* closure = pattern.as<Closure>()) return costs_.of(closure->triple, bound);
    if (const auto* values = pattern.as<Values>()) return shares(in_scope(pattern), bound) ? 0 : costs_.of(*values);
    if (const auto* service = pattern.as<Service>()) {
      return is_known(service->endpoint, bound) ? costs_.of_service() : last;
    }
    if (const auto* select = pattern.as<Select>()) return cost_of(pattern.operands.front(), visible(*select, bound));
    if (pattern.operands.empty()) return 0;

    double cost = cost_of(pattern.operands.front(), bound);
    // To find a triple from a part of its triple term is a step backward.
    if (const auto* term = pattern.as<TripleTermPattern>()) {
      const auto from = [&](const Node& part) { return costs_.of(PathTriple{term->term, {}, part}, bound); };
      return std::min({cost, from(term->subject), from(term->object)});
    }
    const auto* join = pattern.as<Join>();
    const bool any_order = join != nullptr && !join->ordered;
    if (!any_order && pattern.as<Union>() == nullptr) return cost;
    for (std::size_t i = 1; i < pattern.operands.size(); ++i) {
      const double other = cost_of(pattern.operands[i], bound);
      cost = any_order ? std::min(cost, other) : std::max(cost, other);
    }
    return cost;
  }

  const Costs& costs_;
  /// Of the nodes of expressions. Past that, a filter stays above its UNION.
  mutable std::size_t copies_left_ = 100'000;
};

Query ordered(Query query, const Costs& costs) {
  query.pattern = Orderer(costs).order(std::move(query.pattern), {});
  return query;
}

}  // namespace

Query order_for_traversal(Query query) { return ordered(std::move(query), *traversal_costs()); }

Query order_for_data(Query query, const Cardinality& cardinality) {
  return ordered(std::move(query), *data_costs(cardinality));
}

}  // namespace wend::planner
