#include "planner/federation/reorganizer.hpp"

#include <algorithm>

#include "planner/federation/remote_patterns.hpp"
#include "planner/walk.hpp"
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
  std::optional<sparql::Node> graph;
};

Block lone_block(std::size_t place, sparql::Pattern sourced, const VoidStore& store) {
  const std::vector<DatasetId>& datasets = sourced.as<sparql::Sourced>()->datasets;
  const std::vector<std::string> endpoints = endpoints_of(datasets, store);
  Block block{.place = place,
              .datasets = store.set_of(datasets),
              .variables = sparql::in_scope(sourced),
              .graph = sourced.as<sparql::Sourced>()->graph};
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
  } else if (star && !block.graph && store.are_disjoint(block.datasets | other.datasets)) {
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
    operands[block->place] = {sparql::Sourced{.datasets = members(block->datasets), .graph = block->graph},
                              {{sparql::Join{}, std::move(block->triples)}}};
  }
  std::erase_if(operands,
                [](const sparql::Pattern& operand) { return is_free_join(operand) && operand.operands.empty(); });
  join.operands = std::move(operands);
}

/// The union of a block over some endpoints, in which a triple that two of them have counts once.
sparql::Pattern at_endpoints(const sparql::Pattern& block, const std::vector<DatasetId>& datasets,
                             const VoidStore& store, bool may_overlap) {
  const sparql::Variables in_scope = sparql::in_scope(block);
  const std::vector<sparql::Variable> variables(in_scope.begin(), in_scope.end());
  sparql::Pattern services{sparql::Union{}};
  for (const std::string& endpoint : endpoints_of(datasets, store)) {
    services.operands.push_back({sparql::Service{rdf::Term::iri(endpoint)}, {block}});
  }
  if (services.operands.empty()) return {sparql::Values{variables}};
  if (services.operands.size() == 1) return services.operands.front();
  if (!may_overlap && store.are_disjoint(store.set_of(datasets))) return services;
  if (!variables.empty()) return {sparql::Select{.projection = variables, .distinct = true}, {std::move(services)}};
  const sparql::Expression is_matched{.function = sparql::Function::exists, .pattern = {std::move(services)}};
  return {sparql::Filter{{is_matched}}, {sparql::Pattern{}}};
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
    // Each block names its graph itself.
    if (pattern.as<sparql::Graph>() != nullptr && store_.served().any())
      pattern = sparql::Pattern(std::move(pattern.operands.front()));
  }

  [[nodiscard]] bool left_a_path() const { return left_a_path_; }

 private:
  void rewrite_block(sparql::Pattern& pattern) const {
    sparql::Sourced& sourced = *pattern.as<sparql::Sourced>();
    sparql::Pattern block = std::move(sourced.sent.front());
    // Without their subjects, or in named graphs, the solutions of disjoint datasets may be the same.
    const bool may_overlap = sourced.graph || block.as<sparql::Select>() != nullptr;
    if (const sparql::Variables all = sparql::in_scope(block); sourced.limit && !all.empty()) {
      if (block.as<sparql::Select>() == nullptr)
        block = {sparql::Select{.projection = {all.begin(), all.end()}}, {std::move(block)}};
      block.as<sparql::Select>()->limit = sourced.limit;
    }
    pattern = at_endpoints(block, sourced.datasets, store_, may_overlap);
  }

  void rewrite_path(sparql::Pattern& closure) {
    std::vector<DatasetId> datasets;
    for_each_pattern(closure, [&](const sparql::Pattern& part) {
      if (const auto* own = part.as<sparql::Sourced>()) std::ranges::copy(own->datasets, std::back_inserter(datasets));
    });
    closure = {sparql::PathTriple(closure.as<sparql::Closure>()->triple)};
    const std::size_t endpoints = endpoints_of(datasets, store_).size();
    if (endpoints == 1) closure = at_endpoints(closure, datasets, store_, false);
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

std::string federated_text(sparql::Query query, const VoidStore& store) {
  const auto* whole = query.pattern.operands.front().as<sparql::Service>();
  if (whole != nullptr && !whole->query.empty()) {
    const std::string note = "# The endpoint " + sparql::to_text(whole->endpoint, query, sparql::Iris::full) +
                             " gets the whole query, as it is written.\n";
    // A subquery can neither describe, nor name its graphs.
    const bool fits_in_service = query.form != sparql::QueryForm::describe && dataset_clauses(query).empty();
    return fits_in_service ? sparql::to_text(query) + note : note + whole->query + "\n";
  }
  ServiceWriter writer(store);
  writer.rewrite(query.pattern);
  // Its pattern has been expanded to that of a CONSTRUCT.
  if (query.form == sparql::QueryForm::describe) query.form = sparql::QueryForm::construct;
  std::string notes;
  if (writer.left_a_path())
    notes += "# A path here may cross endpoints, which SERVICE cannot express. wend walks it step by step.\n";
  if (store.served().any() && !dataset_clauses(query).empty())
    notes += "# Each request to a dataset's endpoint has the query's FROM and FROM NAMED.\n";
  return notes + sparql::to_text(query);
}

}  // namespace wend::planner
