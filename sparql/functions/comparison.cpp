#include <utility>

#include "rdf/triple_term.hpp"
#include "sparql/functions/functions.hpp"
#include "sparql/xsd/value.hpp"

namespace wend::sparql::functions {
namespace {

/// Empty if `<` is not defined between the two. NaN is unordered, which is no error.
std::optional<std::partial_ordering> order_of(const xsd::Value& left, const xsd::Value& right) {
  if (left.index() != right.index() || std::holds_alternative<std::monostate>(left)) return std::nullopt;
  const auto order =
      std::visit([&]<class T>(const T& value) -> std::partial_ordering { return value <=> std::get<T>(right); }, left);
  if (order == std::partial_ordering::unordered && !std::holds_alternative<xsd::Number>(left)) return std::nullopt;
  return order;
}

std::optional<bool> are_equal(rdf::TermView left, rdf::TermView right) {
  if (left.is_triple() && right.is_triple() && left != right) {
    const auto [first, second] = std::pair(rdf::parts_of(left), rdf::parts_of(right));
    if (first[0] != second[0] || first[1] != second[1]) return false;
    return are_equal(first[2], second[2]);
  }
  const auto is_its_own_value = [](rdf::TermView term) { return !term.is_literal() || !term.language.empty(); };
  if (is_its_own_value(left) || is_its_own_value(right)) return left == right;
  const xsd::Value a = xsd::value_of(left);
  const xsd::Value b = xsd::value_of(right);
  if (const auto order = order_of(a, b)) return std::is_eq(*order);
  if (left == right) return true;
  // Two spellings of values that are not understood might mean the same.
  if (std::holds_alternative<std::monostate>(a) || std::holds_alternative<std::monostate>(b)) return std::nullopt;
  const auto* first = std::get_if<xsd::DateTime>(&a);
  const auto* second = std::get_if<xsd::DateTime>(&b);
  if (first != nullptr && second != nullptr && first->type == second->type) return std::nullopt;
  return false;
}

}  // namespace

std::optional<bool> compare(Function function, rdf::TermView left, rdf::TermView right) {
  if (function == Function::equal || function == Function::not_equal) {
    const std::optional<bool> equal = are_equal(left, right);
    return equal ? std::optional(*equal == (function == Function::equal)) : std::nullopt;
  }
  // Strings in one language compare as plain ones do.
  if (left.language == right.language) left.language = right.language = {};
  const auto order = order_of(xsd::value_of(left), xsd::value_of(right));
  if (!order) return std::nullopt;
  switch (function) {
    case Function::less:
      return std::is_lt(*order);
    case Function::less_or_equal:
      return std::is_lteq(*order);
    case Function::greater:
      return std::is_gt(*order);
    default:
      return std::is_gteq(*order);
  }
}

rdf::Term equality_key(rdf::TermView term) {
  if (term.is_triple()) {
    const auto [subject, predicate, object] = rdf::parts_of(term);
    return rdf::triple_term(subject, predicate, equality_key(object).view());
  }
  const xsd::Value value = xsd::value_of(term);
  if (const auto* number = std::get_if<xsd::Number>(&value)) {
    // A float equals every decimal that rounds to it. Adding zero takes the sign off a zero.
    return xsd::Number(xsd::Number::Type::single_precision, number->to_double())
        .apply(Function::add, xsd::Number(0))
        ->term();
  }
  if (const auto* time = std::get_if<xsd::DateTime>(&value)) return rdf::Term::literal(time->instant().text());
  if (const auto* duration = std::get_if<xsd::Duration>(&value)) return duration->as(xsd::Duration::Type::any).term();
  return std::holds_alternative<bool>(value) ? xsd::term_of(value) : rdf::Term::of(term);
}

}  // namespace wend::sparql::functions
