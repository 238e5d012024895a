#include "planner/federation/reorganizer.hpp"

#include <algorithm>
#include <limits>
#include <set>

#include "planner/walk.hpp"
#include "rdf/vocabulary.hpp"
#include "sparql/query_text.hpp"
#include "sparql/variables.hpp"

namespace wend::planner {
namespace {

bool is_free_join(const sparql::Pattern& pattern) {
  const auto* join = pattern.as<sparql::Join>();
  return join != nullptr && !join->ordered;
}

void lift_inner_joins(sparql::Pattern& join) {
  std::vector<sparql::Pattern> operands;
  for (sparql::Pattern& operand : join.operands) {
    if (is_free_join(operand)) {
      std::ranges::move(operand.operands, std::back_inserter(operands));
    } else {
      operands.push_back(std::move(operand));
    }
  }
  join.operands = std::move(operands);
}

/// Patterns that are sent together.
struct Block {
  std::size_t place = 0;  ///< Among the operands of the Join.
  std::vector<sparql::Pattern> triples;
  DatasetSet datasets;
  std::string endpoint;                 ///< If there is just one.
  std::optional<sparql::Node> subject;  ///< If all triples have the same.
  sparql::Variables variables;
};

Block lone_block(std::size_t place, sparql::Pattern sourced, const VoidStore& store) {
  const std::vector<DatasetId>& datasets = sourced.as<sparql::Sourced>()->datasets;
  const std::vector<std::string> endpoints = endpoints_of(datasets, store);
  Block block{.place = place, .datasets = store.set_of(datasets), .variables = sparql::in_scope(sourced)};
  if (endpoints.size() == 1) block.endpoint = endpoints.front();
  block.subject = sourced.operands.front().as<sparql::Triple>()->subject;
  block.triples = std::move(sourced.operands);
  return block;
}

/// Moves `other` into `block` if no solution of the two together needs triples from two endpoints.
bool absorb(Block& block, Block& other, const VoidStore& store) {
  const bool star = block.subject && block.subject == other.subject;
  const bool connected =
      std::ranges::any_of(other.variables, [&](auto shared) { return block.variables.contains(shared); });
  if (!block.endpoint.empty() && block.endpoint == other.endpoint && (star || connected)) {
    block.datasets |= other.datasets;
  } else if (star && store.are_disjoint(block.datasets | other.datasets)) {
    block.datasets &= other.datasets;
    if (block.endpoint.empty()) block.endpoint = other.endpoint;
  } else {
    return false;
  }
  if (!star) block.subject.reset();
  block.variables.merge(other.variables);
  std::ranges::move(std::exchange(other.triples, {}), std::back_inserter(block.triples));
  return true;
}

void group_operands(sparql::Pattern& join, const VoidStore& store) {
  std::vector<sparql::Pattern> operands;
  std::vector<Block> blocks;
  for (sparql::Pattern& operand : join.operands) {
    const bool is_sourced = operand.as<sparql::Sourced>() != nullptr;
    if (is_sourced) blocks.push_back(lone_block(operands.size(), std::exchange(operand, {}), store));
    operands.push_back(std::move(operand));
  }
  for (auto block = blocks.begin(); block != blocks.end(); ++block) {
    if (block->triples.empty()) continue;
    for (bool grew = true; grew;) {
      grew = false;
      for (auto other = block + 1; other != blocks.end(); ++other) {
        grew |= !other->triples.empty() && absorb(*block, *other, store);
      }
    }
    operands[block->place] = {sparql::Sourced{members(block->datasets)}, {{sparql::Join{}, std::move(block->triples)}}};
  }
  std::erase_if(operands,
                [](const sparql::Pattern& operand) { return is_free_join(operand) && operand.operands.empty(); });
  join.operands = std::move(operands);
}

/// Whether the expression has the same value wherever it is evaluated.
bool is_portable(const sparql::Expression& expression) {
  using sparql::Function;
  const Function function = expression.function;
  if (function == Function::now || function == Function::iri || function == Function::exists) return false;
  if (function == Function::custom && !expression.term.value.starts_with(rdf::vocabulary::xsd)) return false;
  return std::ranges::all_of(expression.arguments, is_portable);
}

std::vector<const sparql::Expression*> conditions_of(const sparql::Pattern& sourced) {
  std::vector<const sparql::Expression*> conditions;
  for (const sparql::Pattern& operand : sourced.operands) {
    std::ranges::copy(conditions_of(operand), std::back_inserter(conditions));
  }
  std::ranges::copy(sparql::expressions_of(sourced), std::back_inserter(conditions));
  return conditions;
}

bool can_be_sent(const sparql::Expression& condition, const sparql::Variables& bound) {
  return is_portable(condition) && sparql::is_deterministic(condition) &&
         std::ranges::includes(bound, sparql::mentioned(condition));
}

sparql::Pattern with_conditions(sparql::Pattern pattern, std::vector<sparql::Expression> conditions) {
  if (conditions.empty()) return pattern;
  return {sparql::Filter{std::move(conditions)}, {std::move(pattern)}};
}

/// The union of a block over some endpoints, in which a triple that two of them have counts once.
sparql::Pattern at_endpoints(const sparql::Pattern& block, const std::vector<DatasetId>& datasets,
                             const VoidStore& store) {
  const sparql::Variables in_scope = sparql::in_scope(block);
  const std::vector<sparql::Variable> variables(in_scope.begin(), in_scope.end());
  sparql::Pattern services{sparql::Union{}};
  for (const std::string& endpoint : endpoints_of(datasets, store)) {
    services.operands.push_back({sparql::Service{rdf::Term::iri(endpoint)}, {block}});
  }
  if (services.operands.empty()) return {sparql::Values{variables}};
  if (services.operands.size() == 1) return services.operands.front();
  if (store.are_disjoint(store.set_of(datasets))) return services;
  if (!variables.empty()) return {sparql::Select{.projection = variables, .distinct = true}, {std::move(services)}};
  return with_conditions({}, {{.function = sparql::Function::exists, .pattern = {std::move(services)}}});
}

class ServiceWriter {
 public:
  explicit ServiceWriter(const VoidStore& store) : store_(store) {}

  void rewrite(sparql::Pattern& pattern) {
    if (pattern.as<sparql::Sourced>() != nullptr) return rewrite_block(pattern);
    if (pattern.as<sparql::Closure>() != nullptr) return rewrite_path(pattern);
    if (pattern.as<sparql::Service>() != nullptr) return;
    for (sparql::Pattern& operand : pattern.operands) rewrite(operand);
    for_each_expression(pattern, [&](sparql::Expression& expression) {
      for_each_exists(expression, [&](sparql::Pattern& sought) { rewrite(sought); });
    });
  }

  [[nodiscard]] bool left_a_path() const { return left_a_path_; }

 private:
  void rewrite_block(sparql::Pattern& sourced) const {
    const sparql::Variables bound = sparql::in_scope(sourced);
    std::vector<sparql::Expression> kept;
    for (const sparql::Expression* condition : conditions_of(sourced)) {
      if (!can_be_sent(*condition, bound)) kept.push_back(*condition);
    }
    sourced = with_conditions(at_endpoints(block_of(sourced), sourced.as<sparql::Sourced>()->datasets, store_), kept);
  }

  void rewrite_path(sparql::Pattern& closure) {
    std::vector<DatasetId> datasets;
    for_each_pattern(closure, [&](const sparql::Pattern& part) {
      if (const auto* own = part.as<sparql::Sourced>()) std::ranges::copy(own->datasets, std::back_inserter(datasets));
    });
    closure = {sparql::PathTriple(closure.as<sparql::Closure>()->triple)};
    const std::size_t endpoints = endpoints_of(datasets, store_).size();
    if (endpoints == 1) closure = at_endpoints(closure, datasets, store_);
    left_a_path_ = left_a_path_ || endpoints > 1;
  }

  const VoidStore& store_;
  bool left_a_path_ = false;
};

}  // namespace

void group_patterns(sparql::Pattern& where, const VoidStore& store) {
  for_each_pattern(where, [](sparql::Pattern& pattern) {
    if (is_free_join(pattern)) lift_inner_joins(pattern);
  });
  for_each_pattern(where, [&](sparql::Pattern& pattern) {
    if (is_free_join(pattern)) group_operands(pattern, store);
  });
}

void push_limit(sparql::Query& query) {
  const sparql::Select& select = query.select();
  const auto limit = query.form == sparql::QueryForm::ask ? select.limit.value_or(1) : select.limit;
  if (!limit || select.grouped || select.distinct || select.reduced || !select.order.empty()) return;
  if (std::max(*limit, select.offset) > std::numeric_limits<std::int32_t>::max() / 2) return;
  sparql::Pattern* where = &query.pattern.operands.front();
  while (where->as<sparql::Join>() != nullptr && where->operands.size() == 1) where = &where->operands.front();
  auto* sourced = where->as<sparql::Sourced>();
  if (sourced != nullptr && conditions_of(*where).empty()) sourced->limit = *limit + select.offset;
}

sparql::Pattern block_of(const sparql::Pattern& sourced) {
  sparql::Pattern join{sparql::Join{.ordered = true}};
  for (const sparql::Triple* triple : triples_of(sourced)) join.operands.push_back({*triple});
  const sparql::Variables bound = sparql::in_scope(join);
  std::vector<sparql::Expression> sent;
  for (const sparql::Expression* condition : conditions_of(sourced)) {
    if (can_be_sent(*condition, bound)) sent.push_back(*condition);
  }
  return with_conditions(std::move(join), std::move(sent));
}

std::vector<const sparql::Triple*> triples_of(const sparql::Pattern& sourced) {
  if (const auto* triple = sourced.as<sparql::Triple>()) return {triple};
  std::vector<const sparql::Triple*> triples;
  for (const sparql::Pattern& operand : sourced.operands)
    std::ranges::copy(triples_of(operand), std::back_inserter(triples));
  return triples;
}

std::vector<std::string> endpoints_of(const std::vector<DatasetId>& datasets, const VoidStore& store) {
  std::set<std::string> endpoints;
  for (const DatasetId id : datasets) endpoints.insert(store[id].endpoint);
  return {endpoints.begin(), endpoints.end()};
}

std::string federated_text(sparql::Query query, const VoidStore& store) {
  ServiceWriter writer(store);
  writer.rewrite(query.pattern);
  // Its pattern has been expanded to that of a CONSTRUCT.
  if (query.form == sparql::QueryForm::describe) query.form = sparql::QueryForm::construct;
  const char* note = "# A path here may cross endpoints, which SERVICE cannot express. wend walks it step by step.\n";
  return (writer.left_a_path() ? note : "") + sparql::to_text(query);
}

}  // namespace wend::planner
