#include "sparql/functions/functions.hpp"
#include "sparql/xsd/value.hpp"

namespace wend::sparql::functions {
namespace {

template <class T>
rdf::Term term_or_error(const std::optional<T>& value) {
  return value ? value->term() : rdf::Term{};
}

rdf::Term add_duration(const xsd::Value& start, const xsd::Duration& duration) {
  if (const auto* time = std::get_if<xsd::DateTime>(&start)) return term_or_error(time->plus(duration));
  if (const auto* other = std::get_if<xsd::Duration>(&start)) return term_or_error(other->plus(duration));
  return {};
}

/// SPARQL 1.1 leaves room for these operators of XPath, and queries about ages and intervals rely on them.
rdf::Term on_times(Function function, const xsd::Value& left, const xsd::Value& right) {
  if (function != Function::add && function != Function::subtract) return {};
  if (const auto* duration = std::get_if<xsd::Duration>(&right)) {
    return add_duration(left, function == Function::add ? *duration : duration->negated());
  }
  if (const auto* duration = std::get_if<xsd::Duration>(&left); duration != nullptr && function == Function::add) {
    return add_duration(right, *duration);
  }
  const auto* end = std::get_if<xsd::DateTime>(&left);
  const auto* start = std::get_if<xsd::DateTime>(&right);
  if (function == Function::add || end == nullptr || start == nullptr || end->type != start->type) return {};
  return xsd::Duration{.seconds = end->instant() - start->instant()}.term();
}

}  // namespace

rdf::Term arithmetic(Function function, Arguments arguments) {
  const xsd::Value left = xsd::value_of(arguments[0]);
  const auto* first = std::get_if<xsd::Number>(&left);
  if (arguments.size() == 1) return first != nullptr ? first->apply(function).term() : rdf::Term{};
  const xsd::Value right = xsd::value_of(arguments[1]);
  const auto* second = std::get_if<xsd::Number>(&right);
  if (first != nullptr && second != nullptr) return term_or_error(first->apply(function, *second));
  return on_times(function, left, right);
}

}  // namespace wend::sparql::functions
