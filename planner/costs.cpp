#include "planner/costs.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "rdf/vocabulary.hpp"

namespace wend::planner {
namespace {

using namespace sparql;

bool is_bound_variable(const Node& node, const Variables& bound) {
  const auto* variable = std::get_if<Variable>(&node);
  return variable != nullptr && bound.contains(*variable);
}

bool is_constant(const Node& node) { return std::holds_alternative<rdf::Term>(node); }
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
  [[nodiscard]] bool has_lookups() const override { return true; }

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
    const auto [matches, for_a_subject, for_an_object] = matches_of(triple);
    if (is_known(triple.subject, bound) && is_known(triple.object, bound)) return std::min(matches, check);
    if (is_bound_variable(triple.subject, bound)) return std::min(matches, join(from_subject, for_a_subject));
    if (is_bound_variable(triple.object, bound)) return std::min(matches, join(from_object, for_an_object));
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
  [[nodiscard]] bool has_lookups() const override { return false; }

 private:
  // The matches expected for one partial solution.
  static constexpr double check = 0.5;
  static constexpr double from_subject = 2;
  static constexpr double from_object = 8;
  static constexpr double many = 32;
  static constexpr double typical_walk = 100;
  static constexpr double everything = 1e12;

  /// A join on a key with few values comes after the others, which may turn it into a check.
  static double join(double usual, double fan_out) { return fan_out < many ? usual : from_object + 1 - many / fan_out; }

  /// A cross product comes after every join, unless it has one row at most.
  static double unconnected(double matches, const Variables& bound) {
    return bound.empty() || matches <= 1 ? matches : matches + from_object;
  }

  /// Counting takes time, and a pattern is weighed again as its variables are bound.
  [[nodiscard]] Matches matches_of(const Triple& triple) const {
    const auto [entry, is_new] =
        counted_.try_emplace({triple.position, triple.subject, triple.predicate, triple.object});
    if (is_new) entry->second = cardinality_(triple);
    return entry->second;
  }

  const Cardinality& cardinality_;
  mutable std::map<std::tuple<std::uint32_t, Node, Node, Node>, Matches> counted_;
};

}  // namespace

std::unique_ptr<Costs> traversal_costs() { return std::make_unique<TraversalCosts>(); }

std::unique_ptr<Costs> data_costs(const Cardinality& cardinality) { return std::make_unique<DataCosts>(cardinality); }

bool is_known(const Node& node, const Variables& bound) { return is_constant(node) || is_bound_variable(node, bound); }

bool asks_for_instances(const Triple& triple) {
  const auto* predicate = std::get_if<rdf::Term>(&triple.predicate);
  return predicate != nullptr && predicate->value == rdf::vocabulary::rdf_type && is_constant(triple.object);
}

}  // namespace wend::planner
