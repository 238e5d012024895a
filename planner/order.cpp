#include "planner/order.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <tuple>

#include "planner/walk.hpp"
#include "rdf/vocabulary.hpp"
#include "sparql/variables.hpp"

namespace wend::planner {
namespace {

using namespace sparql;
using Conditions = std::vector<Expression>;

constexpr double last = std::numeric_limits<double>::max();
constexpr double taken = std::numeric_limits<double>::infinity();

bool is_bound_variable(const Node& node, const Variables& bound) {
  const auto* variable = std::get_if<Variable>(&node);
  return variable != nullptr && bound.contains(*variable);
}

bool is_constant(const Node& node) { return std::holds_alternative<rdf::Term>(node); }
bool is_known(const Node& node, const Variables& bound) { return is_constant(node) || is_bound_variable(node, bound); }

/// What it costs to take a pattern next. The cheapest goes first.
class Costs {
 public:
  virtual ~Costs() = default;
  [[nodiscard]] virtual double of(const Triple& triple, const Variables& bound) const = 0;
  [[nodiscard]] virtual double of(const PathTriple& path, const Variables& bound) const = 0;
  [[nodiscard]] virtual double of(const Values& values) const = 0;
  [[nodiscard]] virtual double of_service() const = 0;
  [[nodiscard]] virtual bool walks_backward(const PathTriple& path, const Variables& bound) const = 0;
};

class TraversalCosts final : public Costs {
 public:
  [[nodiscard]] double of(const Triple& triple, const Variables& bound) const override {
    const Rank rank = rank_of(triple.subject, triple.object, bound);
    if (rank == backward && asks_for_instances(triple)) return from_class;
    return rank == adrift && is_bound_variable(triple.predicate, bound) ? selective : rank;
  }
  [[nodiscard]] double of(const PathTriple& path, const Variables& bound) const override {
    return rank_of(path.subject, path.object, bound);
  }
  [[nodiscard]] double of(const Values& /*values*/) const override { return table; }
  [[nodiscard]] double of_service() const override { return service; }
  [[nodiscard]] bool walks_backward(const PathTriple& path, const Variables& bound) const override {
    return !is_known(path.subject, bound) && is_known(path.object, bound);
  }

 private:
  enum Rank { forward = 1, table, backward, from_class, service, selective, adrift };

  static Rank rank_of(const Node& subject, const Node& object, const Variables& bound) {
    if (is_known(subject, bound)) return forward;
    if (const auto* term = std::get_if<rdf::Term>(&object)) return term->view().is_iri() ? backward : selective;
    return is_known(object, bound) ? backward : adrift;
  }
};

class DataCosts final : public Costs {
 public:
  explicit DataCosts(const Cardinality& cardinality) : cardinality_(cardinality) {}

  [[nodiscard]] double of(const Triple& triple, const Variables& bound) const override {
    const double matches = matches_of(triple);
    if (is_known(triple.subject, bound) && is_known(triple.object, bound)) return std::min(matches, check);
    if (is_bound_variable(triple.subject, bound)) return std::min(matches, from_subject);
    if (is_bound_variable(triple.object, bound)) return std::min(matches, from_object);
    return unconnected(matches, bound);
  }
  [[nodiscard]] double of(const PathTriple& path, const Variables& bound) const override {
    if (is_bound_variable(path.subject, bound) || is_bound_variable(path.object, bound)) return from_object;
    return is_constant(path.subject) || is_constant(path.object) ? unconnected(typical_walk, bound) : everything;
  }
  [[nodiscard]] double of(const Values& values) const override { return static_cast<double>(values.rows.size()); }
  [[nodiscard]] double of_service() const override { return everything; }
  /// One walk from a constant serves every row.
  [[nodiscard]] bool walks_backward(const PathTriple& path, const Variables& bound) const override {
    if (is_constant(path.subject)) return false;
    return is_constant(path.object) || (!is_known(path.subject, bound) && is_known(path.object, bound));
  }

 private:
  // The matches expected for one partial solution.
  static constexpr double check = 0.5;
  static constexpr double from_subject = 2;
  static constexpr double from_object = 8;
  static constexpr double typical_walk = 100;
  static constexpr double everything = 1e12;

  /// A cross product comes after every join, unless it has one row at most.
  static double unconnected(double matches, const Variables& bound) {
    return bound.empty() || matches <= 1 ? matches : matches + from_object;
  }

  /// Counting takes time, and a pattern is weighed again as its variables are bound.
  [[nodiscard]] double matches_of(const Triple& triple) const {
    const auto [entry, is_new] =
        counted_.try_emplace({triple.position, triple.subject, triple.predicate, triple.object});
    if (is_new) entry->second = cardinality_(triple);
    return entry->second;
  }

  const Cardinality& cardinality_;
  mutable std::map<std::tuple<std::uint32_t, Node, Node, Node>, double> counted_;
};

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
    } else if (pattern.as<Union>() != nullptr) {
      const Conditions shared = for_every_branch(pattern.operands.size(), conditions);
      for (Pattern& branch : pattern.operands) branch = order(std::move(branch), bound, shared);
    } else if (auto* closure = pattern.as<Closure>()) {
      orient(*closure, pattern.operands, bound);
    } else if (const auto* select = pattern.as<Select>()) {
      order_operands(pattern, visible(*select, bound), {});
    } else if (pattern.as<Service>() == nullptr && !pattern.operands.empty()) {
      order_operands(pattern, bound, for_first_operand(pattern, conditions));
    }
    return filtered(std::move(pattern), bound, std::move(conditions));
  }

 private:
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
    if (const auto* graph = pattern.as<Graph>(); graph != nullptr && !is_constant(graph->name)) {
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

Query order_for_traversal(Query query) { return ordered(std::move(query), TraversalCosts()); }

Query order_for_data(Query query, const Cardinality& cardinality) {
  return ordered(std::move(query), DataCosts(cardinality));
}

bool asks_for_instances(const Triple& triple) {
  const auto* predicate = std::get_if<rdf::Term>(&triple.predicate);
  return predicate != nullptr && predicate->value == rdf::vocabulary::rdf_type && is_constant(triple.object);
}

}  // namespace wend::planner
