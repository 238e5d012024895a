#include "sparql/xsd/value.hpp"

#include "base/ascii.hpp"
#include "sparql/limits.hpp"
#include "sparql/xsd/names.hpp"

namespace wend::sparql::xsd {
namespace {

std::optional<bool> parse_boolean(std::string_view text) {
  text = ascii::trim(text);
  if (text == "true" || text == "1") return true;
  if (text == "false" || text == "0") return false;
  return std::nullopt;
}

}  // namespace

Value parse_value(std::string_view text, std::string_view type_name) {
  if (type_name.empty()) return {};
  if (auto number = Number::parse(text, type_name)) return std::move(*number);
  if (auto time = DateTime::parse(text, type_name)) return std::move(*time);
  if (auto duration = Duration::parse(text, type_name)) return std::move(*duration);
  if (const auto truth = type_name == "boolean" ? parse_boolean(text) : std::nullopt) return *truth;
  return {};
}

Value value_of(rdf::TermView term) {
  return is_simple(term) ? Value(term.value) : parse_value(term.value, local_name(term.datatype));
}

Value value_within_limits(rdf::TermView term) {
  try {
    return value_of(term);
  } catch (const limits::Exceeded&) {
    return {};
  }
}

rdf::Term term_of(const Value& value) {
  if (const auto* number = std::get_if<Number>(&value)) return number->term();
  if (const auto* time = std::get_if<DateTime>(&value)) return time->term();
  if (const auto* duration = std::get_if<Duration>(&value)) return duration->term();
  if (const auto* truth = std::get_if<bool>(&value)) return rdf::Term::of(boolean_term(*truth));
  if (const auto* text = std::get_if<std::string_view>(&value)) return rdf::Term::literal(*text);
  return {};
}

std::optional<bool> effective_boolean_value(rdf::TermView term) {
  if (!term.is_literal()) return std::nullopt;
  if (term.datatype.empty()) return !term.value.empty();
  const std::string_view type = local_name(term.datatype);
  if (type == "boolean") return parse_boolean(term.value).value_or(false);
  if (!Number::type_named(type)) return std::nullopt;
  const std::optional<Number> number = Number::parse(term.value, type);
  return number && number->is_true();
}

}  // namespace wend::sparql::xsd
