#pragma once

#include <functional>
#include <memory>

#include "sparql/algebra.hpp"
#include "sparql/variables.hpp"

namespace wend::planner {

/// What it costs to take a pattern next. The cheapest goes first.
class Costs {
 public:
  virtual ~Costs() = default;
  [[nodiscard]] virtual double of(const sparql::Triple& triple, const sparql::Variables& bound) const = 0;
  [[nodiscard]] virtual double of(const sparql::PathTriple& path, const sparql::Variables& bound) const = 0;
  [[nodiscard]] virtual double of(const sparql::Values& values) const = 0;
  [[nodiscard]] virtual double of_service() const = 0;
  [[nodiscard]] virtual bool walks_backward(const sparql::PathTriple& path, const sparql::Variables& bound) const = 0;
  /// Whether a row that is dropped early spares look-ups.
  [[nodiscard]] virtual bool has_lookups() const = 0;
};

/// Ranks a pattern by the end from which it can be looked up.
std::unique_ptr<Costs> traversal_costs();

/// The triples that have the constants of a pattern.
struct Matches {
  Matches(double all = 0) : count(all) {}

  double count;
  double for_a_subject = 1, for_an_object = 1;  ///< How many of them share one, on average, if that is known.
};

using Cardinality = std::function<Matches(const sparql::Triple&)>;

/// The matches expected for one partial solution. `cardinality` must outlive the result.
std::unique_ptr<Costs> data_costs(const Cardinality& cardinality);

/// Whether it is a constant, or a variable among `bound`.
bool is_known(const sparql::Node& node, const sparql::Variables& bound);

/// Whether the pattern is `?x a <Class>`. A class's document seldom lists its instances.
bool asks_for_instances(const sparql::Triple& triple);

}  // namespace wend::planner
