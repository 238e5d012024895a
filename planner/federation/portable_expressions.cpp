#include "planner/federation/portable_expressions.hpp"

#include <algorithm>
#include <array>
#include <initializer_list>
#include <span>

#include "base/ascii.hpp"
#include "planner/federation/spellings.hpp"
#include "planner/federation/vendor.hpp"
#include "planner/walk.hpp"
#include "rdf/vocabulary.hpp"
#include "sparql/build.hpp"
#include "sparql/version.hpp"
#include "sparql/xsd/names.hpp"
#include "sparql/xsd/value.hpp"

namespace wend::planner {
namespace {

using namespace sparql;
using Form = std::optional<Expression>;

Expression string_constant(std::string_view text) { return make_constant(rdf::Term::literal(text)); }
Expression boolean_constant(bool truth) { return make_constant(rdf::Term::of(xsd::boolean_term(truth))); }
Expression xsd_iri(std::string_view name) {
  return make_constant(rdf::Term::iri(std::string(rdf::vocabulary::xsd).append(name)));
}

bool is_plain_variable(const Expression& expression) { return expression.function == Function::variable; }
bool is_simple_constant(const Expression& expression) {
  return expression.function == Function::constant && xsd::is_simple(expression.term.view());
}
bool is_iri_constant(const Expression& expression) {
  return expression.function == Function::constant && expression.term.view().is_iri();
}
bool is_language_of_variable(const Expression& expression) {
  return expression.function == Function::lang && is_plain_variable(expression.arguments.front());
}

Expression joined_by(Function connective, std::vector<Expression> parts) {
  return parts.size() == 1 ? std::move(parts.front()) : Expression{connective, std::move(parts)};
}
Expression both(Expression one, Expression other) {
  return make_call(Function::logical_and, std::move(one), std::move(other));
}
Expression negated_unless(bool wanted, Expression test) {
  return wanted ? std::move(test) : make_call(Function::logical_not, std::move(test));
}
Expression bound_test(const Expression& variable) {
  return {.function = Function::bound, .variable = variable.variable};
}

/// Unlike `&&`, IF keeps Virtuoso from trying the test first.
Expression behind(std::vector<Expression> guards, Expression test, Expression otherwise = boolean_constant(false)) {
  if (guards.empty()) return test;
  return make_call(Function::if_then_else, joined_by(Function::logical_and, std::move(guards)), std::move(test),
                   std::move(otherwise));
}

Expression has_datatype(const Expression& variable, std::initializer_list<std::string_view> names) {
  std::vector<Expression> tests;
  for (const std::string_view name : names) {
    tests.push_back(make_call(Function::equal, make_call(Function::datatype, variable), xsd_iri(name)));
  }
  return both(make_call(Function::is_literal, variable), joined_by(Function::logical_or, std::move(tests)));
}

Expression has_tag(const Expression& variable) {
  return make_call(Function::not_equal, make_call(Function::lang, variable), string_constant(""));
}

/// Stores read `\w` and its like, subtraction from a class, and most flags in their own ways. Some match bytes.
bool is_common_regex(const Expression& call) {
  if (!std::ranges::all_of(std::span(call.arguments).subspan(1), is_simple_constant)) return false;
  if (call.arguments.size() > 2 && !call.arguments[2].term.value.empty() && call.arguments[2].term.value != "i")
    return false;
  const std::string& pattern = call.arguments[1].term.value;
  for (std::size_t at = 0; at < pattern.size(); ++at) {
    if (static_cast<unsigned char>(pattern[at]) >= 0x80) return false;
    if (pattern[at] != '\\') continue;
    ++at;
    if (at == pattern.size() || ascii::is_alphanumeric(pattern[at])) return false;
  }
  return pattern.find("-[") == std::string::npos;
}

Expression language_equals(const Expression& language, const std::string& tag, bool wanted) {
  const std::string lower = ascii::to_lower(tag);
  // Tags without a subtag are in lower case everywhere, and stores have indexes for the plain test.
  const bool may_have_capitals = lower.find('-') != std::string::npos;
  Expression test =
      make_call(wanted ? Function::equal : Function::not_equal,
                may_have_capitals ? make_call(Function::lcase, language) : language, string_constant(lower));
  if (wanted && !tag.empty()) return test;
  return both(make_call(Function::is_literal, language.arguments.front()), std::move(test));
}

bool fold_within(Expression& expression) {
  bool has_folded = false;
  for (Expression& argument : expression.arguments) has_folded |= fold_within(argument);
  const bool is_list = expression.function == Function::in || expression.function == Function::not_in;
  if (!is_list && expression.function != Function::equal && expression.function != Function::not_equal)
    return has_folded;
  std::vector<Expression>& sides = expression.arguments;
  if (!is_list && sides.back().function == Function::lang) std::swap(sides.front(), sides.back());
  const std::span<Expression> tags = std::span(sides).subspan(1);
  const auto has_capitals = [](const Expression& tag) { return tag.term.value != ascii::to_lower(tag.term.value); };
  if (sides.front().function != Function::lang || !std::ranges::all_of(tags, is_simple_constant) ||
      std::ranges::none_of(tags, has_capitals)) {
    return has_folded;
  }
  for (Expression& tag : tags) tag.term.value = ascii::to_lower(tag.term.value);
  sides.front() = make_call(Function::lcase, std::move(sides.front()));
  return true;
}

}  // namespace

bool fold_language_tests(Pattern& pattern) {
  bool has_folded = false;
  for_each_pattern(pattern, [&](Pattern& part) {
    for_each_expression(part, [&](Expression& expression) { has_folded |= fold_within(expression); });
  });
  return has_folded;
}

// Conditions.

Form PortableExpressions::truth(const Expression& written, bool wanted) const {
  using enum Function;
  const std::vector<Expression>& arguments = written.arguments;
  if (written.function == logical_not) return truth(arguments.front(), !wanted);
  if (written.function == logical_and || written.function == logical_or) return connective(written, wanted);
  if (needs_1_2(written) || !is_deterministic(written)) return std::nullopt;
  if (calls_vendor_function(written)) return has_exists(written) ? Form() : negated_unless(wanted, written);
  switch (written.function) {
    case bound:
      return negated_unless(wanted, written);
    case exists: {
      const auto sought = scope_.pattern ? scope_.pattern(written.pattern.front()) : std::nullopt;
      return sought ? negated_unless(wanted, {.function = exists, .pattern = {*sought}}) : Form();
    }
    case is_iri:
    case is_blank:
    case is_literal:
      if (!is_plain_variable(arguments.front())) return std::nullopt;
      // Besides, Virtuoso cannot compile a lone isBlank in a branch of a UNION.
      return behind({bound_test(arguments.front())}, negated_unless(wanted, written));
    case is_numeric:
      return wanted && is_plain_variable(arguments.front()) ? guard(arguments.front(), Type::number) : Form();
    case same_term:
      if (std::ranges::none_of(arguments, [&](const Expression& side) { return is_resource(side); }))
        return std::nullopt;
      return equality(arguments[0], arguments[1], wanted);
    case equal:
    case not_equal:
      return equality(arguments[0], arguments[1], wanted == (written.function == equal));
    case in:
    case not_in:
      return membership(written, wanted == (written.function == in));
    case less:
    case less_or_equal:
    case greater:
    case greater_or_equal:
      return comparison(written, wanted);
    default:
      return text_test(written, wanted);
  }
}

Form PortableExpressions::connective(const Expression& written, bool wanted) const {
  std::vector<Expression> parts;
  for (const Expression& argument : written.arguments) {
    Form part = truth(argument, wanted);
    if (!part) return std::nullopt;
    parts.push_back(std::move(*part));
  }
  const bool needs_all = wanted == (written.function == Function::logical_and);
  return joined_by(needs_all ? Function::logical_and : Function::logical_or, std::move(parts));
}

Form PortableExpressions::membership(const Expression& written, bool wanted) const {
  const Expression& sought = written.arguments.front();
  const auto members = std::span(written.arguments).subspan(1);
  if (members.empty()) return std::nullopt;
  if (is_plain_variable(sought) && std::ranges::all_of(members, is_iri_constant)) {
    return Expression{wanted ? Function::in : Function::not_in, written.arguments};
  }
  Expression any{Function::logical_or};
  for (const Expression& member : members) any.arguments.push_back(make_call(Function::equal, sought, member));
  return connective(any, wanted);
}

Form PortableExpressions::equality(const Expression& left, const Expression& right, bool wanted) const {
  if (left.function == Function::constant)
    return right.function == Function::constant ? Form() : equality(right, left, wanted);
  if (is_plain_variable(left) &&
      (is_iri_constant(right) || (is_plain_variable(right) && (is_resource(left) || is_resource(right))))) {
    return make_call(wanted ? Function::equal : Function::not_equal, left, right);
  }
  if (is_language_of_variable(left) && is_simple_constant(right))
    return language_equals(left, right.term.value, wanted);
  if (is_plain_variable(left) && right.function == Function::constant && !type_of(left))
    return equals_literal(left, right, wanted);
  // Values of different types are unequal, and no error, so a guard that fails must not decide that they are.
  const bool may_differ_in_type = !type_of(left) || type_of(left) != type_of(right);
  if (!wanted && may_differ_in_type) return std::nullopt;
  return comparison(make_call(Function::equal, left, right), wanted);
}

Form PortableExpressions::equals_literal(const Expression& variable, const Expression& literal, bool wanted) const {
  const std::optional<Type> type = type_of(literal);
  if (!type) return std::nullopt;
  const Expression equal = make_call(Function::equal, variable, literal);
  if (wanted && (type == Type::string || type == Type::text)) {
    std::vector<Expression> tests;
    for (rdf::Term& spelling : spellings_of(literal.term)) {
      tests.push_back(make_call(Function::equal, variable, make_constant(std::move(spelling))));
    }
    return joined_by(Function::logical_or, std::move(tests));
  }
  if (wanted && type == Type::number) {
    // Virtuoso would write the constant of an equality into the pattern, and into the guard.
    return both(guard(variable, *type), both(make_call(Function::greater_or_equal, variable, literal),
                                             make_call(Function::less_or_equal, variable, literal)));
  }
  if (wanted) return comparison(equal, true);
  if (type == Type::text) return std::nullopt;

  // A term of another type differs, unless its datatype is one whose values wend does not know.
  Guards guards;
  const Form value = operand(variable, *type, guards);
  const Form constant = operand(literal, *type, guards);
  if (!value || !constant) return std::nullopt;
  const Expression is_known =
      make_call(Function::logical_or, has_tag(variable),
                make_call(Function::strstarts, make_call(Function::str, make_call(Function::datatype, variable)),
                          string_constant(rdf::vocabulary::xsd)));
  return both(bound_test(variable),
              behind(std::move(guards.tests), make_call(Function::not_equal, *value, *constant),
                     behind({make_call(Function::is_literal, variable)}, is_known, boolean_constant(true))));
}

Form PortableExpressions::comparison(const Expression& written, bool wanted) const {
  const std::vector<Expression>& sides = written.arguments;
  std::optional<Type> type = type_of(sides[0]);
  if (!type || type == Type::text) type = type_of(sides[1]);
  if (!type || type == Type::text) return std::nullopt;
  Guards guards;
  Form left = operand(sides[0], *type, guards);
  Form right = operand(sides[1], *type, guards);
  if (!left || !right || (guards.excludes_tagged && !wanted && written.function == Function::equal))
    return std::nullopt;
  const auto is_term = [](const Expression& side) { return side.arguments.empty(); };
  // A range cannot fail, and outside IF it can use an index.
  const bool is_range = written.function != Function::equal && is_term(*left) && is_term(*right);
  Expression test = negated_unless(wanted, make_call(written.function, std::move(*left), std::move(*right)));
  if (!is_range) return behind(std::move(guards.tests), std::move(test));
  guards.tests.push_back(std::move(test));
  return joined_by(Function::logical_and, std::move(guards.tests));
}

Form PortableExpressions::text_test(const Expression& written, bool wanted) const {
  using enum Function;
  const std::vector<Expression>& arguments = written.arguments;
  if (written.function == lang_matches && is_language_of_variable(arguments[0]) && is_simple_constant(arguments[1])) {
    return both(make_call(is_literal, arguments[0].arguments.front()), negated_unless(wanted, written));
  }
  const bool is_search = written.function == contains || written.function == strstarts || written.function == strends;
  if (!(is_search && is_simple_constant(arguments[1])) && !(written.function == regex && is_common_regex(written))) {
    return std::nullopt;
  }
  Guards guards;
  Expression test{written.function};
  for (const Expression& argument : arguments) {
    Form text = operand(argument, Type::text, guards);
    if (!text) return std::nullopt;
    test.arguments.push_back(std::move(*text));
  }
  return behind(std::move(guards.tests), negated_unless(wanted, std::move(test)));
}

// Values.

Form PortableExpressions::value(const Expression& written) const {
  if (is_plain_variable(written) || is_iri_constant(written) || is_simple_constant(written)) return written;
  if (needs_1_2(written) || !is_deterministic(written) || has_exists(written)) return std::nullopt;
  if (calls_vendor_function(written)) return written;
  // A store would give another constant back in its own spelling.
  const std::optional<Type> type = written.function == Function::constant ? std::nullopt : type_of(written);
  Guards guards;
  if (!type || !operand(written, *type, guards)) return std::nullopt;
  return behind(std::move(guards.tests), written, make_variable(scope_.unbound));
}

std::optional<std::vector<Expression>> PortableExpressions::order_keys(const Expression& written) const {
  Form key = value(written);
  if (!key) return std::nullopt;
  if (calls_vendor_function(written) || type_of(written) == Type::number) return std::vector{std::move(*key)};
  if (!is_plain_variable(written)) return std::nullopt;
  const auto number = [](const char* digits) {
    return make_constant(rdf::Term::literal(digits, rdf::vocabulary::xsd_integer));
  };
  const Expression of_term = behind({make_call(Function::is_blank, written)}, number("1"),
                                    behind({make_call(Function::is_iri, written)}, number("2"), number("3")));
  return std::vector{behind({bound_test(written)}, of_term, number("0")),
                     is_resource(written)
                         ? written
                         : behind({guard(written, Type::string)}, make_call(Function::str, written), written)};
}

Form PortableExpressions::operand(const Expression& written, Type type, Guards& guards) const {
  using enum Function;
  const bool is_text = type == Type::string || type == Type::text;
  const std::optional<Type> own = type_of(written);
  if (is_plain_variable(written) && !own) {
    guards.tests.push_back(guard(written, type));
    guards.excludes_tagged |= type == Type::string;
    return is_text ? make_call(str, written) : written;
  }
  const bool keeps_tag = written.function == lcase || written.function == ucase;
  if (own != type && !(is_text && (own == Type::string || keeps_tag))) return std::nullopt;
  if (written.function == constant)
    return own == Type::text ? Form() : make_constant(rdf::Term::of(written.term.view()));
  if (written.function == str || written.function == year) {
    const Expression& argument = written.arguments.front();
    if (!is_plain_variable(argument)) return std::nullopt;
    guards.tests.push_back(written.function == str
                               ? both(bound_test(argument), make_call(logical_not, make_call(is_blank, argument)))
                               : has_datatype(argument, {"dateTime", "dateTimeStamp", "date", "gYearMonth", "gYear"}));
    return written;
  }
  Expression form{.function = written.function, .variable = written.variable};
  for (const Expression& argument : written.arguments) {
    Form part = operand(argument, written.function == strlen ? Type::text : type, guards);
    if (!part) return std::nullopt;
    form.arguments.push_back(std::move(*part));
  }
  return form;
}

/// None for a variable that may be anything, and for a function that is not sent. Virtuoso divides integers as
/// integers.
std::optional<PortableExpressions::Type> PortableExpressions::type_of(const Expression& expression) const {
  using enum Function;
  constexpr std::array numeric{add, subtract, multiply, minus, abs, strlen, year};
  if (std::ranges::find(numeric, expression.function) != numeric.end()) return Type::number;
  if (expression.function == variable && scope_.numbers.contains(expression.variable)) return Type::number;
  if (expression.function == str) return Type::string;
  if (expression.function == lcase || expression.function == ucase) {
    return type_of(expression.arguments.front()) == Type::string ? Type::string : Type::text;
  }
  if (expression.function != constant) return std::nullopt;
  if (!expression.term.language.empty()) return Type::text;
  const xsd::Value value = xsd::value_within_limits(expression.term.view());
  if (std::holds_alternative<std::string_view>(value) && expression.term.datatype.empty()) return Type::string;
  if (std::holds_alternative<xsd::Number>(value)) return Type::number;
  if (std::holds_alternative<bool>(value)) return Type::boolean;
  const auto* time = std::get_if<xsd::DateTime>(&value);
  if (time != nullptr && time->type == xsd::DateTime::Type::date) return Type::date;
  if (time != nullptr && time->type == xsd::DateTime::Type::date_time) return Type::date_time;
  return std::nullopt;
}

/// It is never an error for a variable that is bound.
Expression PortableExpressions::guard(const Expression& variable, Type type) {
  const Expression datatype = make_call(Function::datatype, variable);
  switch (type) {
    case Type::number:
      return both(make_call(Function::is_numeric, variable),
                  make_call(Function::not_equal, datatype, xsd_iri("boolean")));
    case Type::boolean:
      return has_datatype(variable, {"boolean"});
    case Type::date:
      return has_datatype(variable, {"date"});
    case Type::date_time:
      return has_datatype(variable, {"dateTime", "dateTimeStamp"});
    case Type::string:
      return has_datatype(variable, {"string"});
    default:
      return both(
          make_call(Function::is_literal, variable),
          make_call(Function::logical_or, has_tag(variable), make_call(Function::equal, datatype, xsd_iri("string"))));
  }
}

bool PortableExpressions::is_resource(const Expression& expression) const {
  return is_iri_constant(expression) ||
         (is_plain_variable(expression) && scope_.resources.contains(expression.variable));
}

}  // namespace wend::planner
