#include "planner/rewrites.hpp"

#include <algorithm>
#include <span>

#include "planner/walk.hpp"
#include "rdf/vocabulary.hpp"
#include "sparql/build.hpp"

namespace wend::planner {
namespace {

using namespace sparql;

/// Whether the path leads from a node to itself without a step.
bool may_be_empty(const Path& path) {
  using enum Path::Kind;
  if (path.kind == link || path.kind == negated) return false;
  if (path.kind == sequence) return std::ranges::all_of(path.parts, may_be_empty);
  return path.kind == zero_or_more || path.kind == zero_or_one || std::ranges::any_of(path.parts, may_be_empty);
}

class PathExpander {
 public:
  PathExpander(Query& query, std::uint32_t position) : query_(query), position_(position) {}

  Pattern expand(const Node& subject, const Path& path, const Node& object) {
    switch (path.kind) {
      case Path::Kind::link:
        return triple(subject, rdf::Term::iri(path.iri), object);
      case Path::Kind::inverse:
        return expand(object, path.parts.front(), subject);
      case Path::Kind::sequence:
        return sequence(subject, path.parts, object);
      case Path::Kind::alternative:
        return alternative(subject, path.parts, object);
      case Path::Kind::negated:
        return negated(subject, path.parts, object);
      default:
        return closure(subject, path, object);
    }
  }

 private:
  Variable fresh() { return query_.add_hidden_variable(); }

  [[nodiscard]] Pattern triple(const Node& subject, const Node& predicate, const Node& object) const {
    return {Triple{subject, predicate, object, position_}};
  }

  Pattern sequence(Node from, const std::vector<Path>& steps, const Node& object) {
    Pattern join{Join{}};
    for (const Path& step : steps) {
      const Node to = &step == &steps.back() ? object : Node(fresh());
      join.operands.push_back(expand(from, step, to));
      from = to;
    }
    return join;
  }

  Pattern alternative(const Node& subject, const std::vector<Path>& choices, const Node& object) {
    Pattern either{Union{}};
    for (const Path& choice : choices) either.operands.push_back(expand(subject, choice, object));
    return either;
  }

  Pattern negated(const Node& subject, const std::vector<Path>& links, const Node& object) {
    std::vector<std::string> forward;
    std::vector<std::string> backward;
    for (const Path& link : links) {
      if (link.kind == Path::Kind::link) forward.push_back(link.iri);
      if (link.kind == Path::Kind::inverse) backward.push_back(link.parts.front().iri);
    }
    Pattern either{Union{}};
    if (!forward.empty() || backward.empty()) either.operands.push_back(any_link_but(subject, forward, object));
    if (!backward.empty()) either.operands.push_back(any_link_but(object, backward, subject));
    return either;
  }

  Pattern any_link_but(const Node& subject, const std::vector<std::string>& excluded, const Node& object) {
    const Variable predicate = fresh();
    Expression condition{.function = Function::not_in, .arguments = {make_variable(predicate)}};
    for (const std::string& iri : excluded) condition.arguments.push_back({.term = rdf::Term::iri(iri)});
    return {Filter{{std::move(condition)}}, {triple(subject, predicate, object)}};
  }

  Pattern closure(const Node& subject, const Path& path, const Node& object) {
    const Variable from = fresh();
    const Variable to = fresh();
    Pattern result{Closure{{subject, path, object, position_}, from, to}, {expand(from, path.parts.front(), to)}};
    const bool between_variables =
        std::holds_alternative<Variable>(subject) && std::holds_alternative<Variable>(object);
    if (between_variables && may_be_empty(path)) {
      result.operands.push_back({Union{}, {triple(from, fresh(), fresh()), triple(fresh(), fresh(), from)}});
    }
    return result;
  }

  Query& query_;
  std::uint32_t position_;
};

std::uint32_t next_position(const Pattern& pattern) {
  std::uint32_t next = 0;
  for_each_pattern(pattern, [&](const Pattern& part) {
    if (const auto* triple = part.as<Triple>()) next = std::max(next, triple->position + 1);
    if (const auto* path = part.as<PathTriple>()) next = std::max(next, path->position + 1);
  });
  return next;
}

rdf::Term integer(std::size_t value) { return rdf::Term::literal(std::to_string(value), rdf::vocabulary::xsd_integer); }

/// Picks from `variables` by the number in `column`, which is `first` for the first of them.
Expression pick_by(Variable column, std::span<const Variable> variables, std::size_t first) {
  if (variables.size() == 1) return make_variable(variables.front());
  const std::size_t half = variables.size() / 2;
  return make_call(
      Function::if_then_else, make_call(Function::less, make_variable(column), make_constant(integer(first + half))),
      pick_by(column, variables.first(half), first), pick_by(column, variables.subspan(half), first + half));
}

/// Binds `target` to each value of each of the variables. The pattern is evaluated once, so a LIMIT in it keeps the
/// same solutions for them all.
Pattern each_value_as(Variable target, std::span<const Variable> variables, Pattern pattern, Query& query) {
  const Variable column = query.add_hidden_variable();
  Values columns{{column}};
  for (std::size_t i = 0; i < variables.size(); ++i) columns.rows.push_back({integer(i)});
  if (variables.size() > 1)
    pattern = make_pattern(Join{.ordered = true}, std::move(pattern), Pattern{std::move(columns)});
  pattern = make_pattern(Extend{{target, pick_by(column, variables, 0)}}, std::move(pattern));
  return make_pattern(Filter{{{.function = Function::bound, .variable = target}}}, std::move(pattern));
}

}  // namespace

Query expand_describe(Query query) {
  if (query.form != QueryForm::describe) return query;
  const Variable resource = query.add_hidden_variable();
  const Variable predicate = query.add_hidden_variable();
  const Variable object = query.add_hidden_variable();

  Values named{{resource}};
  std::vector<Variable> variables;
  for (const Node& node : query.describe) {
    if (const auto* variable = std::get_if<Variable>(&node)) {
      variables.push_back(*variable);
    } else {
      named.rows.push_back({std::get<rdf::Term>(node)});
    }
  }
  const Triple description{resource, predicate, object, next_position(query.pattern)};
  Pattern resources{Union{}};
  if (!variables.empty())
    resources.operands.push_back(each_value_as(resource, variables, std::move(query.pattern), query));
  if (!named.rows.empty()) resources.operands.push_back({std::move(named)});

  Pattern each_once{Select{.projection = {resource}, .distinct = true}, {std::move(resources)}};
  Pattern where{Join{.ordered = true}, {std::move(each_once), {description}}};
  query.pattern = {Select{.projection = {resource, predicate, object}}, {std::move(where)}};
  query.construct = {description};
  return query;
}

Query expand_paths(Query query) {
  for_each_pattern(query.pattern, [&](Pattern& pattern) {
    if (const auto* path = pattern.as<PathTriple>()) {
      pattern = PathExpander(query, path->position).expand(path->subject, path->path, path->object);
    }
  });
  return query;
}

}  // namespace wend::planner
