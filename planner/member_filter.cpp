#include "planner/member_filter.hpp"

#include <algorithm>
#include <functional>
#include <iterator>

#include "base/ascii.hpp"
#include "base/checkpoint.hpp"
#include "planner/required.hpp"
#include "planner/walk.hpp"
#include "sparql/evaluator.hpp"
#include "sparql/functions/functions.hpp"

namespace wend::planner {
namespace {

using sparql::Function;

/// A triple pattern or a path, as an edge between two nodes.
struct PatternEdge {
  const sparql::Node *subject, *object;
  const rdf::Term* predicate;  ///< None for a variable or a path.
};

std::vector<PatternEdge> pattern_edges(const sparql::Pattern& where) {
  std::vector<PatternEdge> edges;
  std::set<const sparql::Pattern*> in_paths;
  for_each_pattern(where, [&](const sparql::Pattern& part) {
    const auto* closure = part.as<sparql::Closure>();
    if (closure == nullptr) return;
    edges.push_back({&closure->triple.subject, &closure->triple.object, nullptr});
    for_each_pattern(part, [&](const sparql::Pattern& step) { in_paths.insert(&step); });
  });
  for_each_pattern(where, [&](const sparql::Pattern& part) {
    const auto* triple = part.as<sparql::Triple>();
    if (triple == nullptr || in_paths.contains(&part)) return;
    edges.push_back({&triple->subject, &triple->object, std::get_if<rdf::Term>(&triple->predicate)});
  });
  return edges;
}

/// The variables that stand for members: the objects of `membership`, and subjects to which no pattern leads.
sparql::Variables member_variables(const std::vector<PatternEdge>& edges, std::string_view membership) {
  sparql::Variables members, subjects, others;
  for (const auto& [subject, object, predicate] : edges) {
    const bool lists = predicate != nullptr && predicate->value == membership;
    if (const auto* variable = std::get_if<sparql::Variable>(subject)) (lists ? others : subjects).insert(*variable);
    if (const auto* variable = std::get_if<sparql::Variable>(object)) (lists ? members : others).insert(*variable);
  }
  std::ranges::set_difference(subjects, others, std::inserter(members, members.end()));
  return members;
}

/// Replaces the parts of expressions that are the same for all solutions by their values.
class ConstantFolder final : sparql::Solution {
 public:
  ConstantFolder(const sparql::Query& query, std::chrono::system_clock::time_point now)
      : evaluator_(query.base, now, 0) {}

  void bind(const sparql::Assignment& assignment) {
    const sparql::Expression value = fold(assignment.expression);
    if (value.function == Function::constant) values_[assignment.variable] = value.term;
  }

  sparql::Expression fold(sparql::Expression expression) {
    const auto is_known = [this](sparql::Variable variable) { return values_.contains(variable); };
    if (!has_exists(expression) && is_deterministic(expression) &&
        std::ranges::all_of(mentioned(expression), is_known)) {
      return {.term = evaluator_.value(expression, *this)};
    }
    for (sparql::Expression& argument : expression.arguments) argument = fold(std::move(argument));
    return expression;
  }

 private:
  [[nodiscard]] rdf::TermView value_of(sparql::Variable variable) const override { return values_.at(variable).view(); }
  bool exists(const sparql::Pattern& /*pattern*/) override { return false; }
  [[nodiscard]] std::uint64_t identity() const override { return 0; }

  sparql::Evaluator evaluator_;
  std::map<sparql::Variable, rdf::Term> values_;
};

Function mirrored(Function comparison) {
  if (comparison == Function::less) return Function::greater;
  if (comparison == Function::greater) return Function::less;
  if (comparison == Function::less_or_equal) return Function::greater_or_equal;
  return comparison == Function::greater_or_equal ? Function::less_or_equal : comparison;
}

/// Whether the first bound lets only values through that are above all that the second lets through.
bool lies_above(const MemberBound& first, const MemberBound& second) {
  const auto is_lower_bound = [](Function f) {
    return f == Function::greater || f == Function::greater_or_equal || f == Function::equal;
  };
  if (!is_lower_bound(first.comparison) || !is_lower_bound(mirrored(second.comparison))) return false;
  const bool is_strict = first.comparison == Function::greater || second.comparison == Function::less;
  const Function test = is_strict ? Function::greater_or_equal : Function::greater;
  return sparql::functions::compare(test, first.value.view(), second.value.view()).value_or(false);
}

/// Publishers split text with and without regard to case, accents and spaces, so only ASCII letters and digits that
/// differ in any case count as a difference.
bool differ_as_text(const MemberBound& wanted, const MemberBound& given) {
  const auto is_plain = [](const rdf::Term& term) {
    return term.view().is_literal() && term.datatype.empty() && std::ranges::all_of(term.value, ascii::is_ascii);
  };
  if (!is_plain(wanted.value) || !is_plain(given.value)) return false;
  const auto normalized = [](const rdf::Term& term) {
    std::string text = ascii::to_lower(term.value);
    std::erase_if(text, std::not_fn(ascii::is_alphanumeric));
    return text;
  };
  const std::string whole = normalized(wanted.value);
  const std::string part = normalized(given.value);
  if (wanted.comparison == Function::strstarts && given.comparison == Function::strstarts) {
    return !whole.starts_with(part) && !part.starts_with(whole);
  }
  if (wanted.comparison != Function::equal) return false;
  if (given.comparison == Function::strstarts) return !whole.starts_with(part);
  if (given.comparison == Function::strends) return !whole.ends_with(part);
  return given.comparison == Function::contains && whole.find(part) == std::string::npos;
}

bool contradicts_any(const MemberBound& wanted, std::span<const MemberBound> bounds) {
  return std::ranges::any_of(bounds, [&](const MemberBound& given) {
    if (given.path != wanted.path) return false;
    if (wanted.comparison == Function::equal && wanted.value.view().is_iri() && given.value.view().is_iri()) {
      return given.comparison == (wanted.value == given.value ? Function::not_equal : Function::equal);
    }
    return lies_above(wanted, given) || lies_above(given, wanted) || differ_as_text(wanted, given);
  });
}

}  // namespace

MemberFilter::MemberFilter(const sparql::Query& query, std::string_view membership,
                           std::chrono::system_clock::time_point now) {
  const sparql::Pattern* where = &query.pattern;
  while (where->as<sparql::Select>() != nullptr) where = &where->operands.front();
  const sparql::Variables members = member_variables(pattern_edges(*where), membership);
  if (members.size() != 1 || uses<sparql::Select>(*where)) return;

  Patterns parts;
  add_required(*where, parts);
  find_paths(parts, *members.begin());
  ConstantFolder folder(query, now);
  // Inner patterns come later, and bind first.
  for (std::size_t i = parts.size(); i-- > 0;) {
    if (const auto* extend = parts[i]->as<sparql::Extend>()) folder.bind(extend->assignment);
    if (const auto* filter = parts[i]->as<sparql::Filter>()) {
      for (const sparql::Expression& condition : filter->conditions) conditions_.push_back(folder.fold(condition));
    }
  }
}

void MemberFilter::find_paths(const Patterns& parts, sparql::Variable member) {
  paths_[member] = {};
  for (std::vector<sparql::Variable> reached{member}; !reached.empty();) {
    const sparql::Variable subject = reached.back();
    reached.pop_back();
    checkpoint(parts.size());
    for (const sparql::Pattern* part : parts) {
      const auto* triple = part->as<sparql::Triple>();
      if (triple == nullptr || !is_variable(triple->subject, subject)) continue;
      const auto* predicate = std::get_if<rdf::Term>(&triple->predicate);
      if (predicate == nullptr) continue;
      if (subject == member) predicates_.insert(predicate->value);
      std::vector<std::string> path = paths_[subject];
      path.push_back(predicate->value);
      if (const auto* value = std::get_if<rdf::Term>(&triple->object)) {
        constants_.push_back({std::move(path), Function::equal, *value});
      } else if (paths_.try_emplace(std::get<sparql::Variable>(triple->object), std::move(path)).second) {
        reached.push_back(std::get<sparql::Variable>(triple->object));
      }
    }
  }
}

bool MemberFilter::excludes(std::span<const MemberBound> bounds) const {
  return std::ranges::any_of(constants_, [&](const MemberBound& wanted) { return contradicts_any(wanted, bounds); }) ||
         std::ranges::any_of(conditions_, [&](const sparql::Expression& each) { return refutes(each, bounds); });
}

bool MemberFilter::refutes(const sparql::Expression& condition, std::span<const MemberBound> bounds) const {
  const std::vector<sparql::Expression>& arguments = condition.arguments;
  const auto is_refuted = [&](const sparql::Expression& part) { return refutes(part, bounds); };
  if (condition.function == Function::logical_and) return std::ranges::any_of(arguments, is_refuted);
  if (condition.function == Function::logical_or) return std::ranges::all_of(arguments, is_refuted);
  if (condition.function == Function::in) {
    return std::all_of(arguments.begin() + 1, arguments.end(), [&](const sparql::Expression& choice) {
      return refutes(Function::equal, arguments.front(), choice, bounds);
    });
  }
  if (arguments.size() != 2) return false;
  return refutes(condition.function, arguments[0], arguments[1], bounds) ||
         (condition.function != Function::strstarts &&
          refutes(mirrored(condition.function), arguments[1], arguments[0], bounds));
}

bool MemberFilter::refutes(Function comparison, const sparql::Expression& left, const sparql::Expression& right,
                           std::span<const MemberBound> bounds) const {
  if (left.function != Function::variable || right.function != Function::constant) return false;
  const auto path = paths_.find(left.variable);
  return path != paths_.end() && !path->second.empty() &&
         contradicts_any({path->second, comparison, right.term}, bounds);
}

}  // namespace wend::planner
