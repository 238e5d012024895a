#include "planner/federation/push_down.hpp"

#include <algorithm>
#include <limits>

#include "planner/federation/portable_patterns.hpp"
#include "planner/federation/remote_patterns.hpp"
#include "planner/federation/vendor.hpp"
#include "planner/walk.hpp"
#include "sparql/build.hpp"

namespace wend::planner {
namespace {

using namespace sparql;

/// Finding the variables that DISTINCT needs takes a walk over the query for each block.
constexpr std::size_t max_projected_blocks = 64;

DatasetSet datasets_used_by(const Pattern& pattern, const VoidStore& store) {
  DatasetSet used = store.set_of({});
  for_each_pattern(pattern, [&](const Pattern& part) {
    if (const auto* sourced = part.as<Sourced>()) used |= store.set_of(sourced->datasets);
    // Such a pattern may have a solution in any graph.
    if (part.as<Graph>() != nullptr && required_triples(part.operands.front()).empty()) used |= store.served();
  });
  return used;
}

Pattern& without_lone_joins(Pattern& pattern) {
  const bool is_wrapper = pattern.as<Join>() != nullptr && pattern.operands.size() == 1;
  return is_wrapper ? without_lone_joins(pattern.operands.front()) : pattern;
}

Pattern filtered_by(std::vector<Expression> conditions, Pattern pattern) {
  return conditions.empty() ? std::move(pattern) : make_pattern(Filter{std::move(conditions)}, std::move(pattern));
}

/// Takes the triples and the conditions out of a pattern of Joins and Filters.
void take_apart(Pattern& pattern, Pattern& triples, std::vector<Expression>& conditions) {
  if (pattern.as<Triple>() != nullptr) return triples.operands.push_back(std::move(pattern));
  for (Pattern& operand : pattern.operands) take_apart(operand, triples, conditions);
  if (auto* filter = pattern.as<Filter>()) std::ranges::move(filter->conditions, std::back_inserter(conditions));
}

/// How many solutions of its pattern a query needs, if any will do.
std::optional<std::uint64_t> limit_of_any_rows(const Query& query) {
  const Select& select = query.select();
  const auto limit = query.form == QueryForm::ask ? select.limit.value_or(1) : select.limit;
  if (!limit || select.grouped || select.reduced || !select.order.empty()) return std::nullopt;
  if (std::max(*limit, select.offset) > std::numeric_limits<std::int32_t>::max() / 2) return std::nullopt;
  return *limit + select.offset;
}

class PushDown {
 public:
  PushDown(Query& query, const VoidStore& store, World world) : query_(query), store_(store), world_(world) {}

  void run() {
    for_each_pattern(query_.pattern, [&](Pattern& pattern) {
      if (pattern.as<Sourced>() != nullptr) keep_portable_conditions(pattern);
      if (pattern.as<Extend>() != nullptr) send_vendor_value(pattern);
    });
    if (world_ == World::closed && !push_with_modifiers()) {
      Pattern& where = query_.pattern.operands.front();
      // The last operand of a DESCRIBE is the description, from which the request for blank nodes goes on.
      push_parts(query_.form == QueryForm::describe ? where.operands.front() : where, {});
      if (ignores_duplicates()) push_distinct();
      push_limit();
    }
    name_graphs(query_.pattern, nullptr);
    for_each_pattern(query_.pattern, [&](Pattern& pattern) {
      if (auto* sourced = pattern.as<Sourced>()) {
        sourced->is_local_too = world_ == World::open;
        if (sourced->sent.empty()) sourced->sent.push_back(block_of(pattern.operands.front(), sourced->graph));
      }
    });
  }

 private:
  // Blocks of triples.

  void keep_portable_conditions(Pattern& sourced) const {
    Pattern triples{Join{.ordered = true}};
    std::vector<Expression> conditions;
    take_apart(sourced.operands.front(), triples, conditions);
    // Within EXISTS, a condition may read a variable that is bound outside.
    const Variables bound = in_scope(triples);
    std::vector<Expression> sent;
    std::vector<Expression> kept;
    for (Expression& condition : conditions) {
      const bool goes = std::ranges::includes(bound, mentioned(condition)) && portable_.can_send(condition, triples);
      (goes ? sent : kept).push_back(std::move(condition));
    }
    sourced.operands.front() = filtered_by(std::move(sent), std::move(triples));
    sourced = filtered_by(std::move(kept), std::move(sourced));
  }

  /// Only an endpoint can tell the value of its own function.
  void send_vendor_value(Pattern& extend) const {
    Pattern& block = without_lone_joins(extend.operands.front());
    const Expression& value = extend.as<Extend>()->assignment.expression;
    if (block.as<Sourced>() == nullptr || !calls_vendor_function(value) || !PortableExpressions({}).value(value) ||
        !std::ranges::includes(in_scope(block), mentioned(value))) {
      return;
    }
    Pattern extended = make_pattern(*extend.as<Extend>(), std::move(block.operands.front()));
    extend = make_pattern(Sourced(*block.as<Sourced>()), std::move(extended));
  }

  [[nodiscard]] Pattern block_of(const Pattern& block, const std::optional<Node>& graph) const {
    if (const auto* projection = block.as<Select>()) {
      Select select = *projection;
      if (graph && std::holds_alternative<Variable>(*graph)) select.projection.push_back(std::get<Variable>(*graph));
      return make_pattern(std::move(select), block_of(block.operands.front(), graph));
    }
    Pattern form = portable_.of_block(block);
    return graph ? make_pattern(Graph{*graph}, std::move(form)) : form;
  }

  // Parts of one endpoint.

  /// Has one endpoint also group, sort and slice for the query, if it has all of its pattern.
  bool push_with_modifiers() {
    const Select& select = query_.select();
    const bool has_modifiers = select.grouped || select.distinct || select.limit || select.offset > 0;
    Select as_it_comes{.projection = select.projection};
    if (!has_modifiers || query_.form == QueryForm::describe || !try_to_push(query_.pattern, {})) return false;
    query_.pattern = make_pattern(std::move(as_it_comes), std::move(query_.pattern));
    return true;
  }

  /// `bound` may have values when the pattern is reached.
  void push_parts(Pattern& pattern, Variables bound) const {
    if (pattern.as<Sourced>() != nullptr || pattern.as<Service>() != nullptr || try_to_push(pattern, bound)) return;
    if (pattern.as<Closure>() != nullptr || pattern.as<Graph>() != nullptr) return;
    if (const auto* select = pattern.as<Select>()) {
      std::erase_if(bound, [&](Variable variable) { return std::ranges::count(select->projection, variable) == 0; });
    }
    for (std::size_t at = 0; at < pattern.operands.size(); ++at) {
      if (pattern.as<Join>() != nullptr) merge_following(pattern.operands, at, bound);
      push_parts(pattern.operands[at], bound);
      if (pattern.as<Union>() == nullptr) bound.merge(in_scope(pattern.operands[at]));
    }
  }

  /// Makes one Sourced of an operand of a Join and of as many after it as can go with it.
  void merge_following(std::vector<Pattern>& operands, std::size_t at, const Variables& bound) const {
    while (at + 1 < operands.size()) {
      const auto next = operands.begin() + static_cast<std::ptrdiff_t>(at) + 1;
      // A table gives keys, which only the endpoints that can hold them get.
      if (operands[at].as<Values>() != nullptr ||
          !has_one_endpoint(datasets_used_by(operands[at], store_) | datasets_used_by(*next, store_)))
        return;
      Pattern pair = make_pattern(Join{.ordered = true}, operands[at], *next);
      if (!try_to_push(pair, bound)) return;
      operands[at] = std::move(pair);
      operands.erase(next);
    }
  }

  [[nodiscard]] bool has_one_endpoint(const DatasetSet& datasets) const {
    return endpoints_of(members(datasets), store_).size() == 1;
  }

  bool try_to_push(Pattern& pattern, const Variables& bound) const {
    if (without_lone_joins(pattern).as<Sourced>() != nullptr) return false;
    const DatasetSet datasets = datasets_used_by(pattern, store_);
    if (!has_one_endpoint(datasets)) return false;
    std::optional<Pattern> form = portable_.of(pattern);
    if (!form) return false;

    // If no binding can go with it, the endpoint would give all its solutions, where its parts are asked for few.
    Pattern pushed{Sourced{.datasets = members(datasets), .sent = {std::move(*form)}, .is_set = false}};
    const bool never_takes_keys = bindable_variables(pattern).empty() && uses<Select>(pattern);
    if (shares(in_scope(pattern), bound) && !shares(keyed_variables(pushed), bound) && !never_takes_keys &&
        pattern.as<Closure>() == nullptr) {
      return false;
    }
    for_each_pattern(pattern, [](Pattern& part) {
      if (part.as<Sourced>() != nullptr) part = Pattern(std::move(part.operands.front()));
    });
    pushed.operands.push_back(std::move(pattern));
    pattern = std::move(pushed);
    return true;
  }

  // DISTINCT and LIMIT.

  [[nodiscard]] bool ignores_duplicates() const {
    const Select& select = query_.select();
    const auto takes_set = [](const Aggregate& aggregate) {
      return aggregate.argument &&
             (aggregate.distinct || aggregate.kind == Aggregate::Kind::min || aggregate.kind == Aggregate::Kind::max);
    };
    return is_deterministic(query_.pattern) &&
           (select.grouped ? std::ranges::all_of(select.aggregates, takes_set) : select.distinct);
  }

  static void find_blocks(Pattern& pattern, std::vector<Pattern*>& blocks) {
    if (const auto* sourced = pattern.as<Sourced>()) {
      if (sourced->is_set) blocks.push_back(&pattern);
    } else if (pattern.as<Select>() == nullptr && pattern.as<Closure>() == nullptr &&
               pattern.as<Service>() == nullptr) {
      for (Pattern& operand : pattern.operands) find_blocks(operand, blocks);
    }
  }

  /// Asks each block only for the distinct values of the variables that something else needs.
  void push_distinct() {
    std::vector<Pattern*> blocks;
    find_blocks(query_.pattern.operands.front(), blocks);
    if (blocks.size() > max_projected_blocks) return;
    for (Pattern* block : blocks) {
      const Variables all = in_scope(*block);
      Select needed{.distinct = true};
      std::ranges::set_intersection(all, variables_used_outside(*block, query_.pattern),
                                    std::back_inserter(needed.projection));
      if (needed.projection.empty() || needed.projection.size() == all.size()) continue;
      block->operands.front() = make_pattern(std::move(needed), std::move(block->operands.front()));
    }
  }

  /// If any solutions of one block make the answer, has each endpoint asked for no more than are needed.
  void push_limit() {
    const Select& select = query_.select();
    const std::optional<std::uint64_t> limit = limit_of_any_rows(query_);
    auto* sourced = without_lone_joins(query_.pattern.operands.front()).as<Sourced>();
    if (!limit || sourced == nullptr) return;
    const Variables projected(select.projection.begin(), select.projection.end());
    const bool rows_are_distinct =
        sourced->is_set && std::ranges::includes(projected, in_scope(query_.pattern.operands.front()));
    const bool has_own_modifiers = !sourced->is_set && sourced->sent.front().as<Select>() != nullptr;
    if ((!select.distinct || rows_are_distinct) && !has_own_modifiers) sourced->limit = limit;
  }

  // Named graphs.

  /// `graph` is the GRAPH around the pattern, if there is one.
  void name_graphs(Pattern& pattern, const Graph* graph) {
    if (auto* sourced = pattern.as<Sourced>()) {
      if (graph == nullptr) return;
      // The pattern inside does not see the name's variable bound.
      const auto* name = std::get_if<Variable>(&graph->name);
      sourced->graph =
          name != nullptr && mentioned(pattern).contains(*name) ? Node(query_.add_hidden_variable()) : graph->name;
      return;
    }
    if (pattern.as<Service>() != nullptr) return;
    if (const auto* own = pattern.as<Graph>()) {
      graph = own;
      Pattern& operand = pattern.operands.front();
      if (!starts_with_triple(operand)) operand = make_pattern(Join{.ordered = true}, any_graph(), std::move(operand));
    }
    for (Pattern& operand : pattern.operands) name_graphs(operand, graph);
    for_each_expression(pattern, [&](Expression& expression) {
      for_each_exists(expression, [&](Pattern& sought) { name_graphs(sought, graph); });
    });
  }

  /// Has one solution in each graph that has a triple.
  Pattern any_graph() {
    const Triple any{query_.add_hidden_variable(), query_.add_hidden_variable(), query_.add_hidden_variable()};
    return make_pattern(Sourced{members(store_.served())}, make_pattern(Select{.distinct = true}, Pattern{any}));
  }

  Query& query_;
  const VoidStore& store_;
  World world_;
  PortablePatterns portable_{query_};
};

}  // namespace

std::vector<std::string> endpoints_used_by(const Pattern& pattern, const VoidStore& store) {
  return endpoints_of(members(datasets_used_by(pattern, store)), store);
}

void push_down(Query& query, const VoidStore& store, World world) { PushDown(query, store, world).run(); }

void push_limit_into_service(Query& query) {
  const std::optional<std::uint64_t> limit = limit_of_any_rows(query);
  Pattern& service = without_lone_joins(query.pattern.operands.front());
  if (!limit || query.select().distinct || service.as<Service>() == nullptr) return;
  Pattern& body = service.operands.front();
  const Variables variables = in_scope(body);
  if (variables.empty()) return;
  if (body.as<Select>() == nullptr)
    body = make_pattern(Select{.projection = {variables.begin(), variables.end()}}, std::move(body));
  std::optional<std::uint64_t>& own = body.as<Select>()->limit;
  own = std::min(own.value_or(*limit), *limit);
}

}  // namespace wend::planner
