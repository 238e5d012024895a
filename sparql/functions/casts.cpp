#include "sparql/functions/functions.hpp"
#include "sparql/xsd/names.hpp"
#include "sparql/xsd/value.hpp"

namespace wend::sparql::functions {
namespace {

rdf::Term cast_to_string(rdf::TermView term, const xsd::Value& value) {
  if (term.is_blank() || term.is_triple()) return {};
  if (const auto* number = std::get_if<xsd::Number>(&value)) return rdf::Term::literal(number->plain_text());
  if (std::holds_alternative<std::monostate>(value)) return rdf::Term::literal(term.value);
  return rdf::Term::literal(xsd::term_of(value).value);
}

rdf::Term cast_number(const xsd::Number& number, std::string_view type_name) {
  if (type_name == "boolean") return xsd::term_of(number.is_true());
  const std::optional<xsd::Number::Type> type = xsd::Number::type_named(type_name);
  const std::optional<xsd::Number> converted = type ? number.as(*type) : std::nullopt;
  if (!converted) return {};
  // A type such as xsd:byte keeps its name, and refuses what is outside its range.
  std::string text = converted->term().value;
  return xsd::Number::parse(text, type_name) ? xsd::typed(std::move(text), type_name) : rdf::Term{};
}

rdf::Term cast_value(const xsd::Value& value, std::string_view type_name) {
  if (const auto* number = std::get_if<xsd::Number>(&value)) return cast_number(*number, type_name);
  if (const auto* truth = std::get_if<bool>(&value)) return cast_number(xsd::Number(*truth ? 1 : 0), type_name);
  if (const auto* time = std::get_if<xsd::DateTime>(&value)) {
    const std::optional<xsd::DateTime::Type> type = xsd::DateTime::type_named(type_name);
    const std::optional<xsd::DateTime> converted = type ? time->as(*type) : std::nullopt;
    return converted ? converted->term() : rdf::Term{};
  }
  if (const auto* duration = std::get_if<xsd::Duration>(&value)) {
    const std::optional<xsd::Duration::Type> type = xsd::Duration::type_named(type_name);
    return type ? duration->as(*type).term() : rdf::Term{};
  }
  return {};
}

}  // namespace

bool is_cast(std::string_view datatype) {
  const std::string_view name = xsd::local_name(datatype);
  return name == "string" || name == "boolean" || xsd::Number::type_named(name) || xsd::DateTime::type_named(name) ||
         xsd::Duration::type_named(name);
}

rdf::Term cast(std::string_view datatype, rdf::TermView term) {
  const std::string_view type_name = xsd::local_name(datatype);
  if (type_name == "string") return cast_to_string(term, xsd::value_of(term));
  return cast_value(xsd::is_simple(term) ? xsd::parse_value(term.value, type_name) : xsd::value_of(term), type_name);
}

}  // namespace wend::sparql::functions
