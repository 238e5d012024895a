#include "sparql/evaluator.hpp"

#include <fmt/core.h>

#include <boost/container/small_vector.hpp>
#include <map>
#include <optional>
#include <random>
#include <set>

#include "base/ascii.hpp"
#include "base/checkpoint.hpp"
#include "sparql/functions/functions.hpp"
#include "sparql/functions/member_index.hpp"
#include "sparql/functions/regex.hpp"
#include "sparql/limits.hpp"
#include "sparql/xsd/names.hpp"
#include "sparql/xsd/value.hpp"

namespace wend::sparql {
namespace {

constexpr bool is_among(Function function, Function first, Function last) {
  return function >= first && function <= last;
}

/// Terms keep their language in lower case, and `LANG(?label) = "pt-BR"` must hold all the same.
bool names_language(const Expression& call, const Expression& name, rdf::TermView language) {
  return call.function == Function::lang && name.function == Function::constant && language.bound() &&
         xsd::is_simple(name.term.view()) && ascii::equals_in_any_case(name.term.value, language.value);
}

}  // namespace

/// Evaluates the forms that look at their arguments' errors or at the solution, and the functions that keep state.
/// A value is a view, of the query, of the solution, or of the `room` that the caller lends for a computed term.
class Evaluator::State {
 public:
  State(std::string base, std::chrono::system_clock::time_point now, std::uint64_t random_seed, bool follows_1_2)
      : base_(std::move(base)), follows_1_2_(follows_1_2), now_(xsd::DateTime::of(now).term()), random_(random_seed) {}

  rdf::TermView evaluate(const Expression& expression, Solution& solution, rdf::Term& room) {
    const std::vector<Expression>& arguments = expression.arguments;
    switch (expression.function) {
      case Function::constant:
        return expression.term.view();
      case Function::variable:
        return solution.value_of(expression.variable);
      case Function::bound:
        return xsd::boolean_term(solution.value_of(expression.variable).bound());
      case Function::exists:
        return xsd::boolean_term(solution.exists(expression.pattern.front()));
      case Function::logical_or:
      case Function::logical_and:
        return connect(expression, solution);
      case Function::in:
      case Function::not_in:
        return search(expression, solution);
      case Function::if_then_else: {
        const std::optional<bool> condition = truth_of(arguments[0], solution);
        return condition ? evaluate(arguments[*condition ? 1 : 2], solution, room) : rdf::TermView{};
      }
      case Function::coalesce:
        for (const Expression& argument : arguments) {
          if (const rdf::TermView value = evaluate(argument, solution, room); value.bound()) return value;
        }
        return {};
      default:
        return call(expression, solution, room);
    }
  }

  std::optional<bool> truth_of(const Expression& expression, Solution& solution) {
    rdf::Term room;
    const rdf::TermView value = evaluate(expression, solution, room);
    return within_limits([&] { return effective_boolean_value(value); });
  }

  std::uint64_t take_effort() { return std::exchange(effort_, 0); }
  std::vector<std::string> take_exceeded_limits() { return std::exchange(newly_exceeded_, {}); }

  /// What `compute` gives, or a type error if that exceeds a limit.
  template <class Compute>
  auto within_limits(const Compute& compute) -> decltype(compute()) {
    try {
      return compute();
    } catch (const limits::Exceeded& limit) {
      note_exceeded(limit.what());
      return {};
    }
  }

 private:
  static constexpr std::size_t bytes_a_step = 32;
  static constexpr std::size_t steps_a_search = 128;

  void note_exceeded(const std::string& limit) {
    if (exceeded_.insert(limit).second) newly_exceeded_.push_back(limit);
  }

  /// In SPARQL 1.2 no effective boolean value belongs to a string with a language, nor to a number or a boolean that is
  /// not valid.
  [[nodiscard]] std::optional<bool> effective_boolean_value(rdf::TermView term) const {
    if (follows_1_2_ && std::holds_alternative<std::monostate>(xsd::value_of(term))) return std::nullopt;
    return xsd::effective_boolean_value(term);
  }

  static rdf::TermView term_of(std::optional<bool> truth) {
    return truth ? xsd::boolean_term(*truth) : rdf::TermView{};
  }

  /// `||` and `&&`. One argument with the decisive value, true for `||`, outweighs the errors of the others.
  rdf::TermView connect(const Expression& expression, Solution& solution) {
    const bool decisive = expression.function == Function::logical_or;
    std::optional<bool> otherwise = !decisive;
    for (const Expression& argument : expression.arguments) {
      const std::optional<bool> truth = truth_of(argument, solution);
      if (truth == decisive) return term_of(decisive);
      if (!truth) otherwise.reset();
    }
    return term_of(otherwise);
  }

  /// The members of an IN's list with which the value must be compared.
  std::vector<const Expression*> candidates(const Expression& in, rdf::TermView sought) {
    const auto members = std::span(in.arguments).subspan(1);
    if (members.size() >= functions::MemberIndex::fewest_members && in.arguments.front().function != Function::lang) {
      if (!sought.bound()) return {&members.front()};
      const auto found = within_limits(
          [&] { return std::optional(lists_.try_emplace(&in, members).first->second.candidates(sought)); });
      if (found) return {found->begin(), found->end()};
    }
    std::vector<const Expression*> all;
    for (const Expression& member : members) all.push_back(&member);
    return all;
  }

  /// IN and NOT IN.
  rdf::TermView search(const Expression& expression, Solution& solution) {
    const bool if_found = expression.function == Function::in;
    std::optional<bool> otherwise = !if_found;
    rdf::Term sought_room;
    rdf::Term room;
    const rdf::TermView sought = evaluate(expression.arguments.front(), solution, sought_room);
    for (const Expression* candidate : candidates(expression, sought)) {
      const Expression& argument = *candidate;
      const rdf::TermView member = evaluate(argument, solution, room);
      ++effort_;
      checkpoint();
      if (names_language(expression.arguments.front(), argument, sought)) return term_of(if_found);
      const auto equal = within_limits([&] {
        return sought.bound() && member.bound() ? functions::compare(Function::equal, sought, member) : std::nullopt;
      });
      if (equal == true) return term_of(if_found);
      if (!equal) otherwise.reset();
    }
    return term_of(otherwise);
  }

  /// An error in any argument is the error of the call.
  rdf::TermView call(const Expression& expression, Solution& solution, rdf::Term& room) {
    boost::container::small_vector<rdf::Term, 2> rooms(expression.arguments.size());
    boost::container::small_vector<rdf::TermView, 2> values;
    const std::size_t held_outside = held_bytes_;
    for (const Expression& argument : expression.arguments) {
      rdf::Term& its_room = rooms[values.size()];
      const rdf::TermView value = evaluate(argument, solution, its_room);
      held_bytes_ += its_room.value.size();
      effort_ += 1 + value.value.size() / bytes_a_step;
      checkpoint(1 + value.value.size() / bytes_a_step);
      if (held_bytes_ > limits::held_bytes) {
        note_exceeded(fmt::format("an expression holds more text than the limit of {} MiB", limits::held_bytes >> 20U));
        break;
      }
      if (!value.bound()) break;
      values.push_back(value);
    }
    held_bytes_ = held_outside;
    if (values.size() < rooms.size()) return {};
    if (expression.function == Function::regex || expression.function == Function::replace) effort_ += steps_a_search;
    if (is_among(expression.function, Function::equal, Function::not_equal)) {
      const std::vector<Expression>& sides = expression.arguments;
      if (names_language(sides[0], sides[1], values[0]) || names_language(sides[1], sides[0], values[1]))
        values[1] = values[0];
    }
    const functions::Arguments arguments(values.data(), values.size());
    if (const std::optional<rdf::TermView> truth = test_within_limits(expression.function, arguments)) return *truth;
    room = within_limits([&] { return compute(expression, arguments, solution); });
    effort_ += room.value.size() / bytes_a_step;
    return room.view();
  }

  std::optional<rdf::TermView> test_within_limits(Function function, functions::Arguments arguments) {
    try {
      return test(function, arguments);
    } catch (const limits::Exceeded& limit) {
      note_exceeded(limit.what());
      return rdf::TermView{};
    }
  }

  /// Empty if the function is not one that gives a boolean. Those need no room.
  std::optional<rdf::TermView> test(Function function, functions::Arguments arguments) {
    using enum Function;
    if (is_among(function, equal, greater_or_equal)) {
      return term_of(functions::compare(function, arguments[0], arguments[1]));
    }
    if (is_among(function, is_iri, is_numeric)) return term_of(functions::is_of_kind(function, arguments[0]));
    if (is_among(function, strstarts, contains) || function == lang_matches) {
      return term_of(functions::test_strings(function, arguments[0], arguments[1]));
    }
    if (function == same_term) return term_of(arguments[0] == arguments[1]);
    if (function == regex) return term_of(regexes_.matches(arguments));
    if (function != logical_not) return std::nullopt;
    const std::optional<bool> truth = effective_boolean_value(arguments[0]);
    return truth ? term_of(!*truth) : rdf::TermView{};
  }

  rdf::Term compute(const Expression& expression, functions::Arguments arguments, const Solution& solution) {
    using enum Function;
    const Function function = expression.function;
    if (is_among(function, add, floor)) return functions::arithmetic(function, arguments);
    if (is_among(function, triple, object)) return functions::on_triple_terms(function, arguments);
    if (is_among(function, strlen, concat)) return functions::on_strings(function, arguments);
    if (is_among(function, year, tz)) return functions::part_of_date(function, arguments[0]);
    if (is_among(function, md5, sha512)) return functions::hash(function, arguments[0]);
    switch (function) {
      case custom:
        return arguments.size() == 1 ? functions::cast(expression.term.value, arguments[0]) : rdf::Term{};
      case iri:
        return functions::make_iri(arguments[0], base_);
      case equality_key:
        return functions::equality_key(arguments[0]);
      case replace:
        return regexes_.replace(arguments);
      case now:
        return now_;
      case rand:
        return xsd::Number(xsd::Number::Type::double_precision, std::uniform_real_distribution()(random_)).term();
      case uuid:
        return rdf::Term::iri("urn:uuid:" + new_uuid());
      case struuid:
        return rdf::Term::literal(new_uuid());
      case bnode:
        return arguments.empty() ? rdf::Term::blank(fmt::format("e{}", ++blanks_)) : blank_for(arguments[0], solution);
      default:
        return functions::on_terms(function, arguments);
    }
  }

  rdf::Term blank_for(rdf::TermView name, const Solution& solution) {
    if (!xsd::is_simple(name)) return {};
    if (std::exchange(named_solution_, solution.identity()) != solution.identity()) blank_names_.clear();
    const std::size_t number = blank_names_.try_emplace(std::string(name.value), blank_names_.size()).first->second;
    return rdf::Term::blank(fmt::format("e{}_{}", solution.identity(), number));
  }

  /// A random UUID, of version 4.
  std::string new_uuid() {
    const std::uint64_t high = random_();
    const std::uint64_t low = random_();
    return fmt::format("{:08x}-{:04x}-4{:03x}-{:04x}-{:012x}", high >> 32U, high >> 16U & 0xFFFFU, high & 0xFFFU,
                       0x8000U | low >> 50U, low & 0xFFFF'FFFF'FFFFU);
  }

  std::string base_;
  bool follows_1_2_;
  rdf::Term now_;
  std::mt19937_64 random_;
  functions::Regexes regexes_;
  std::map<const Expression*, functions::MemberIndex> lists_;
  std::uint64_t effort_ = 0;
  std::size_t held_bytes_ = 0;
  std::uint64_t blanks_ = 0;
  std::map<std::string, std::size_t> blank_names_;  ///< Those of the solution `named_solution_`.
  std::uint64_t named_solution_ = 0;
  std::set<std::string> exceeded_;
  std::vector<std::string> newly_exceeded_;
};

Evaluator::Evaluator(std::string base, std::chrono::system_clock::time_point now, std::uint64_t random_seed,
                     bool follows_1_2)
    : state_(std::make_unique<State>(std::move(base), now, random_seed, follows_1_2)) {}

Evaluator::~Evaluator() = default;

rdf::Term Evaluator::value(const Expression& expression, Solution& solution) {
  rdf::Term room;
  return rdf::Term::of(state_->evaluate(expression, solution, room));
}

rdf::Term Evaluator::value(const Accumulator& aggregate) {
  return state_->within_limits([&] { return aggregate.result(); });
}

bool Evaluator::holds(const Expression& expression, Solution& solution) {
  return state_->truth_of(expression, solution).value_or(false);
}

std::uint64_t Evaluator::take_effort() { return state_->take_effort(); }

void Evaluator::check_limits(rdf::TermView term) {
  // Only a long text can pass a limit: very many digits, or a year of twelve.
  constexpr std::size_t year_digits = 12;
  if (term.datatype.empty() || term.value.size() < year_digits) return;
  if (term.value.size() > limits::digits || term.value.find_first_not_of("0123456789", 1) >= year_digits) {
    state_->within_limits([&] { return xsd::value_of(term); });
  }
}

std::vector<std::string> Evaluator::take_exceeded_limits() { return state_->take_exceeded_limits(); }

}  // namespace wend::sparql
