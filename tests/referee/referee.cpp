#include "tests/referee/referee.hpp"

#include <algorithm>
#include <span>

#include "rdf/triple_term.hpp"
#include "sparql/aggregates.hpp"
#include "sparql/evaluator.hpp"
#include "sparql/sort_key.hpp"
#include "sparql/variables.hpp"
#include "sparql/version.hpp"

namespace wend::testing {
namespace {

using rdf::Term;
using sparql::Expression;
using sparql::Node;
using sparql::Path;
using sparql::Pattern;
using sparql::Variable;

using Mapping = std::map<Variable, Term>;
using Mappings = std::vector<Mapping>;
using Link = std::pair<Term, Term>;

struct TooManySolutions {};

/// False if the variable has another value, or the constant is another.
bool match(Mapping& mapping, const Node& node, const Term& term) {
  if (!term.view().bound()) return true;
  const auto* variable = std::get_if<Variable>(&node);
  return (variable != nullptr ? mapping.try_emplace(*variable, term).first->second : std::get<Term>(node)) == term;
}

Mappings joined(const Mappings& left, const Mappings& right) {
  constexpr std::size_t most_pairs = 5000;
  if (left.size() * right.size() > most_pairs) throw TooManySolutions();
  Mappings result;
  for (const Mapping& a : left) {
    for (const Mapping& b : right) {
      Mapping both = a;
      if (std::ranges::all_of(b, [&](const auto& entry) { return match(both, entry.first, entry.second); })) {
        result.push_back(std::move(both));
      }
    }
  }
  return result;
}

template <class T>
void append_all(std::vector<T>& to, const std::vector<T>& more) {
  to.insert(to.end(), more.begin(), more.end());
}

/// Evaluates patterns over one active graph, under the bindings that an enclosing EXISTS substitutes.
class Referee {
 public:
  Referee(const Documents& documents, const std::vector<Tuple>& service, const std::vector<Tuple>& graph,
          sparql::Evaluator& evaluator, Mapping given)
      : documents_(documents), service_(service), graph_(graph), evaluator_(evaluator), given_(std::move(given)) {}

  Mappings solve(const Pattern& pattern) {
    return std::visit([&](const auto& form) { return solve(form, pattern.operands); }, pattern.form);
  }

 private:
  using Operands = const std::vector<Pattern>&;

  class View final : public sparql::Solution {
   public:
    View(const Referee& referee, const Mapping& mapping) : referee_(referee), mapping_(mapping) {}
    [[nodiscard]] rdf::TermView value_of(Variable variable) const override {
      return mapping_.contains(variable) ? mapping_.at(variable).view() : rdf::TermView{};
    }
    bool exists(const Pattern& pattern) override {
      return !referee_.within(referee_.graph_, mapping_).solve(pattern).empty();
    }
    [[nodiscard]] std::uint64_t identity() const override { return 0; }

   private:
    const Referee& referee_;
    const Mapping& mapping_;
  };

  [[nodiscard]] Referee within(const std::vector<Tuple>& graph, Mapping given) const {
    return {documents_, service_, graph, evaluator_, std::move(given)};
  }

  Term value(const Expression& expression, const Mapping& mapping) {
    View view(*this, mapping);
    return evaluator_.value(expression, view);
  }

  Mappings filtered(Mappings mappings, const std::vector<Expression>& conditions) {
    std::erase_if(mappings, [&](const Mapping& mapping) {
      View view(*this, mapping);
      return !std::ranges::all_of(conditions, [&](const Expression& one) { return evaluator_.holds(one, view); });
    });
    return mappings;
  }

  Mappings extended(const Mappings& mappings, const sparql::Assignment& assignment) {
    Mappings result;
    for (Mapping mapping : mappings) {
      if (match(mapping, assignment.variable, value(assignment.expression, mapping))) result.push_back(mapping);
    }
    return result;
  }

  template <class Form>
  Mappings solve(const Form& /*form*/, Operands /*operands*/) {
    throw std::invalid_argument("the referee knows only what a parser gives");
  }

  Mappings solve(const sparql::Triple& pattern, Operands /*none*/) {
    Mappings result;
    for (const Tuple& triple : graph_) {
      Mapping mapping = given_;
      if (match(mapping, pattern.subject, triple[0]) && match(mapping, pattern.predicate, triple[1]) &&
          match(mapping, pattern.object, triple[2])) {
        result.push_back(std::move(mapping));
      }
    }
    return result;
  }

  Mappings solve(const sparql::TripleTermPattern& pattern, Operands operands) {
    Mappings result;
    for (Mapping mapping : solve(operands[0])) {
      const Term term = mapping.extract(pattern.term).mapped();
      if (!term.view().is_triple()) continue;
      const auto [subject, predicate, object] = rdf::parts_of(term.view());
      if (match(mapping, pattern.subject, Term::of(subject)) &&
          match(mapping, pattern.predicate, Term::of(predicate)) && match(mapping, pattern.object, Term::of(object))) {
        result.push_back(std::move(mapping));
      }
    }
    return result;
  }

  Mappings solve(const sparql::Join& /*join*/, Operands operands) {
    Mappings result{given_};
    for (const Pattern& operand : operands) result = joined(result, solve(operand));
    return result;
  }

  Mappings solve(const sparql::Union& /*either*/, Operands operands) {
    Mappings result;
    for (const Pattern& operand : operands) append_all(result, solve(operand));
    return result;
  }

  Mappings solve(const sparql::LeftJoin& left_join, Operands operands) {
    const Mappings right = solve(operands[1]);
    Mappings result;
    for (const Mapping& left : solve(operands[0])) {
      const Mappings matches = filtered(joined({left}, right), left_join.conditions);
      append_all(result, matches.empty() ? Mappings{left} : matches);
    }
    return result;
  }

  Mappings solve(const sparql::Minus& /*minus*/, Operands operands) {
    const sparql::Variables on_left = in_scope(operands[0]);
    const sparql::Variables on_right = in_scope(operands[1]);
    const Mappings right = solve(operands[1]);
    Mappings result = solve(operands[0]);
    std::erase_if(result, [&](const Mapping& left) {
      return std::ranges::any_of(right, [&](const Mapping& other) {
        const auto is_shared = [&](Variable v) {
          return on_right.contains(v) && left.contains(v) && other.contains(v);
        };
        return std::ranges::any_of(on_left, is_shared) && !joined({left}, {other}).empty();
      });
    });
    return result;
  }

  Mappings solve(const sparql::Filter& filter, Operands operands) {
    return filtered(solve(operands[0]), filter.conditions);
  }
  Mappings solve(const sparql::Extend& extend, Operands operands) {
    return extended(solve(operands[0]), extend.assignment);
  }

  Mappings solve(const sparql::Values& values, Operands /*none*/) {
    Mappings result;
    for (const std::vector<Term>& row : values.rows) {
      Mapping& mapping = result.emplace_back();
      for (std::size_t i = 0; i < row.size(); ++i) match(mapping, values.variables[i], row[i]);
    }
    return joined({given_}, result);
  }

  Mappings solve(const sparql::Graph& graph, Operands operands) {
    Mappings result;
    for (const auto& [iri, triples] : documents_) {
      Mapping name = given_;
      if (!match(name, graph.name, Term::iri(iri))) continue;
      append_all(result, joined({name}, within(distinct(triples), given_).solve(operands[0])));
    }
    return result;
  }

  Mappings solve(const sparql::Service& /*service*/, Operands operands) {
    return joined({given_}, within(service_, {}).solve(operands[0]));
  }

  Mappings solve(const sparql::Select& select, Operands operands) {
    const auto projected = [&](Mapping mapping) {
      std::erase_if(mapping,
                    [&](const auto& entry) { return std::ranges::count(select.projection, entry.first) == 0; });
      return mapping;
    };
    Referee inner = within(graph_, projected(given_));
    Mappings rows = inner.solve(operands[0]);
    if (select.grouped) rows = inner.filtered(inner.grouped(select, rows), select.having);
    if (select.values) rows = joined(rows, inner.solve(*select.values, {}));
    for (const sparql::Assignment& assignment : select.assignments) rows = extended(rows, assignment);
    std::ranges::stable_sort(rows, [&](const Mapping& a, const Mapping& b) { return is_before(select, a, b); });

    Mappings result;
    for (const Mapping& row : rows) {
      if (!select.distinct || std::ranges::count(result, projected(row)) == 0) result.push_back(projected(row));
    }
    result.erase(result.begin(), result.begin() + static_cast<std::ptrdiff_t>(std::min(select.offset, result.size())));
    result.resize(std::min(select.limit.value_or(result.size()), result.size()));
    return joined(result, {given_});
  }

  bool is_before(const sparql::Select& select, const Mapping& a, const Mapping& b) {
    for (const auto& [key, descending] : select.order) {
      const auto order = sparql::SortKey(value(key, a).view()) <=> sparql::SortKey(value(key, b).view());
      if (std::is_neq(order)) return std::is_lt(order) != descending;
    }
    return false;
  }

  Mappings grouped(const sparql::Select& select, const Mappings& rows) {
    std::map<Mapping, Mappings> groups;
    if (select.group_by.empty()) groups[{}];
    for (const Mapping& row : rows) {
      Mapping key;
      for (const auto& [variable, expression] : select.group_by) match(key, variable, value(expression, row));
      groups[key].push_back(row);
    }
    Mappings result;
    for (const auto& [key, members] : groups) {
      Mapping& row = result.emplace_back(key);
      for (const sparql::Aggregate& aggregate : select.aggregates) {
        const auto accumulator = sparql::make_accumulator(aggregate);
        std::set<Term> seen;
        for (const Mapping& member : members) {
          const Term argument = aggregate.argument ? value(*aggregate.argument, member) : Term::literal("");
          if (!aggregate.distinct || seen.insert(argument).second) accumulator->add(argument.view());
        }
        match(row, aggregate.result, accumulator->result());
      }
    }
    return result;
  }

  Mappings solve(const sparql::PathTriple& pattern, Operands /*none*/) {
    const auto fixed = [&](const Node& node) {
      const auto* variable = std::get_if<Variable>(&node);
      return variable == nullptr ? std::get<Term>(node) : given_.contains(*variable) ? given_.at(*variable) : Term{};
    };
    Mappings result;
    for (const auto& [from, to] : links(fixed(pattern.subject), pattern.path, fixed(pattern.object))) {
      Mapping mapping = given_;
      if (match(mapping, pattern.subject, from) && match(mapping, pattern.object, to)) result.push_back(mapping);
    }
    return result;
  }

  /// An unbound end is a variable.
  std::vector<Link> links(const Term& from, const Path& path, const Term& to) {
    std::vector<Link> result;
    if (path.kind == Path::Kind::link || path.kind == Path::Kind::negated) {
      result = single_links(path);
    } else if (path.kind == Path::Kind::inverse) {
      for (const auto& [a, b] : links(to, path.parts[0], from)) result.emplace_back(b, a);
    } else if (path.kind == Path::Kind::alternative) {
      for (const Path& part : path.parts) append_all(result, links(from, part, to));
    } else if (path.kind == Path::Kind::sequence) {
      result = chained(from, path.parts, to);
    } else {
      result = repeated(from, path, to);
    }
    std::erase_if(result, [&](const Link& link) {
      return (from.view().bound() && link.first != from) || (to.view().bound() && link.second != to);
    });
    return result;
  }

  std::vector<Link> single_links(const Path& path) {
    std::set<std::string> forward;
    std::set<std::string> backward;
    for (const Path& part : path.parts)
      part.parts.empty() ? forward.insert(part.iri) : backward.insert(part.parts[0].iri);
    std::vector<Link> result;
    for (const Tuple& triple : graph_) {
      const std::string& predicate = triple[1].value;
      if (predicate == path.iri || (!forward.empty() && !forward.contains(predicate)))
        result.emplace_back(triple[0], triple[2]);
      if (!backward.empty() && !backward.contains(predicate)) result.emplace_back(triple[2], triple[0]);
    }
    return result;
  }

  std::vector<Link> chained(const Term& from, std::span<const Path> steps, const Term& to) {
    if (steps.size() == 1) return links(from, steps[0], to);
    const std::vector<Link> rest = chained({}, steps.subspan(1), to);
    std::vector<Link> result;
    for (const auto& [start, middle] : links(from, steps[0], {})) {
      for (const Link& next : rest) {
        if (next.first == middle) result.emplace_back(start, next.second);
      }
    }
    return result;
  }

  std::vector<Link> repeated(const Term& from, const Path& path, const Term& to) {
    const bool backward = !from.view().bound() && to.view().bound();
    std::set<Term> starts{backward ? to : from};
    if (starts.erase(Term()) > 0) {
      for (const Tuple& triple : graph_) starts.insert({triple[0], triple[2]});
    }
    std::vector<Link> result;
    for (const Term& start : starts) {
      std::set<Term> reached;
      if (path.kind != Path::Kind::one_or_more) reached.insert(start);
      for (std::vector<Term> agenda{start}; !agenda.empty();) {
        const Term at = std::move(agenda.back());
        agenda.pop_back();
        for (const Link& step : backward ? links({}, path.parts[0], at) : links(at, path.parts[0], {})) {
          const Term& next = backward ? step.first : step.second;
          if (reached.insert(next).second && path.kind != Path::Kind::zero_or_one) agenda.push_back(next);
        }
      }
      for (const Term& end : reached) result.push_back(backward ? Link(end, start) : Link(start, end));
    }
    return result;
  }

  const Documents& documents_;
  const std::vector<Tuple>& service_;
  const std::vector<Tuple>& graph_;
  sparql::Evaluator& evaluator_;
  Mapping given_;
};

}  // namespace

std::optional<Lines> referee(const sparql::Query& query, const Documents& documents, const Documents& service) {
  const auto merged = [](const Documents& web) {
    std::vector<Tuple> all;
    for (const auto& [iri, triples] : web) append_all(all, triples);
    return distinct(all);
  };
  sparql::Evaluator evaluator(query.base, {}, 0, follows_1_2(query));
  Lines lines;
  try {
    for (Mapping& mapping :
         Referee(documents, merged(service), merged(documents), evaluator, {}).solve(query.pattern)) {
      Tuple row;
      for (const Variable variable : query.select().projection) row.push_back(mapping[variable]);
      lines.push_back(line_of(row));
    }
  } catch (const TooManySolutions&) {
    return std::nullopt;
  }
  return lines;
}

}  // namespace wend::testing
