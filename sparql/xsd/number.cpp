#include "sparql/xsd/number.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdlib>

#include "base/ascii.hpp"
#include "sparql/limits.hpp"
#include "sparql/xsd/names.hpp"

namespace wend::sparql::xsd {
namespace {

/// In the order of `Number::Type`.
constexpr auto number_types = std::to_array<std::string_view>({"integer", "decimal", "float", "double"});

/// A type derived from xsd:integer. An empty bound is none.
struct IntegerRange {
  std::string_view name, least, greatest;
};

constexpr auto integer_ranges = std::to_array<IntegerRange>({
    {"int", "-2147483648", "2147483647"},
    {"long", "-9223372036854775808", "9223372036854775807"},
    {"short", "-32768", "32767"},
    {"byte", "-128", "127"},
    {"nonNegativeInteger", "0", ""},
    {"positiveInteger", "1", ""},
    {"nonPositiveInteger", "", "0"},
    {"negativeInteger", "", "-1"},
    {"unsignedLong", "0", "18446744073709551615"},
    {"unsignedInt", "0", "4294967295"},
    {"unsignedShort", "0", "65535"},
    {"unsignedByte", "0", "255"},
});

bool is_in_range(const Decimal& value, std::string_view type_name) {
  const auto* range = std::ranges::find(integer_ranges, type_name, &IntegerRange::name);
  if (range == integer_ranges.end()) return true;
  return (range->least.empty() || value >= *Decimal::parse(range->least)) &&
         (range->greatest.empty() || value <= *Decimal::parse(range->greatest));
}

std::optional<double> parse_floating(std::string_view text, Number::Type type) {
  const bool is_special = text == "NaN" || text == "INF" || text == "+INF" || text == "-INF";
  if (text.empty() || (!is_special && text.find_first_not_of("0123456789+-.eE") != std::string_view::npos)) return {};
  // Unlike from_chars, these take a plus sign, and give zero or infinity for what is out of range.
  const std::string terminated(text);
  char* end = nullptr;
  const double value = type == Number::Type::single_precision ? std::strtof(terminated.c_str(), &end)
                                                              : std::strtod(terminated.c_str(), &end);
  return *end == '\0' ? std::optional(value) : std::nullopt;
}

template <class T>
T ring_operation(Function operation, const T& left, const T& right) {
  if (operation == Function::add) return left + right;
  return operation == Function::subtract ? left - right : left * right;
}

/// A half goes toward positive infinity.
double round_half_up(double value) {
  const double below = std::floor(value);
  return std::copysign(value - below >= 0.5 ? below + 1 : below, value);
}

}  // namespace

Number::Number(Type type, double approximate)
    : type_(type), approximate_(type == Type::single_precision ? static_cast<float>(approximate) : approximate) {}

std::optional<Number::Type> Number::type_named(std::string_view name) {
  const auto* found = std::ranges::find(number_types, name);
  if (found != number_types.end()) return static_cast<Type>(found - number_types.begin());
  if (std::ranges::find(integer_ranges, name, &IntegerRange::name) != integer_ranges.end()) return Type::integer;
  return std::nullopt;
}

std::optional<Number> Number::parse(std::string_view text, std::string_view type_name) {
  const std::optional<Type> type = type_named(type_name);
  if (!type) return std::nullopt;
  text = ascii::trim(text);
  if (*type > Type::decimal) {
    const std::optional<double> value = parse_floating(text, *type);
    return value ? std::optional(Number(*type, *value)) : std::nullopt;
  }
  if (*type == Type::integer && text.find('.') != std::string_view::npos) return std::nullopt;
  std::optional<Decimal> value = Decimal::parse(text);
  if (!value || !is_in_range(*value, type_name)) return std::nullopt;
  return Number(*type, std::move(*value));
}

std::optional<Number> Number::of(rdf::TermView term) { return parse(term.value, local_name(term.datatype)); }

std::optional<Decimal> Number::to_decimal() const {
  return is_exact() ? std::optional(exact_) : Decimal::parse(shortest(false));
}

std::optional<Number> Number::as(Type type) const {
  if (type > Type::decimal) return Number(type, to_double());
  const std::optional<Decimal> exact = to_decimal();
  if (!exact) return std::nullopt;
  return Number(type, type == Type::integer ? exact->truncated() : *exact);
}

bool Number::is_true() const {
  return is_exact() ? exact_.sign() != 0 : approximate_ != 0 && !std::isnan(approximate_);
}

rdf::Term Number::term() const {
  std::string text = canonical();
  if (!has_few_enough_digits(text)) limits::too_many_digits();
  return typed(std::move(text), number_types[static_cast<std::size_t>(type_)]);
}

std::string Number::plain_text() const {
  const double size = std::abs(approximate_);
  return !is_exact() && (size == 0 || (size >= 1e-6 && size < 1e6)) ? shortest(false) : canonical();
}

std::optional<Number> Number::apply(Function operation, const Number& right) const {
  const Type type = std::max(type_, right.type_);
  if (type > Type::decimal) {
    const double a = promoted(type);
    const double b = right.promoted(type);
    return Number(type, operation == Function::divide ? a / b : ring_operation(operation, a, b));
  }
  if (operation != Function::divide) return Number(type, ring_operation(operation, exact_, right.exact_));
  if (right.exact_.sign() == 0) return std::nullopt;
  return Number(Type::decimal, exact_.divided_by(right.exact_));
}

Number Number::apply(Function operation) const {
  switch (operation) {
    case Function::minus:
      return is_exact() ? Number(type_, -exact_) : Number(type_, -approximate_);
    case Function::abs:
      return exact_.sign() < 0 || std::signbit(approximate_) ? apply(Function::minus) : *this;
    case Function::floor:
      return is_exact() ? Number(type_, exact_.floor()) : Number(type_, std::floor(approximate_));
    case Function::ceil:
      return apply(Function::minus).apply(Function::floor).apply(Function::minus);
    case Function::round:
      if (!is_exact()) return {type_, round_half_up(approximate_)};
      return {type_, (exact_ + Decimal(1).divided_by(Decimal(2))).floor()};
    default:
      return *this;
  }
}

std::partial_ordering Number::operator<=>(const Number& other) const {
  const Type type = std::max(type_, other.type_);
  if (type <= Type::decimal) return exact_ <=> other.exact_;
  return promoted(type) <=> other.promoted(type);
}

double Number::promoted(Type type) const {
  return type == Type::single_precision ? static_cast<float>(to_double()) : to_double();
}

std::string Number::shortest(bool scientific) const {
  const auto format = scientific ? std::chars_format::scientific : std::chars_format::fixed;
  std::array<char, 400> buffer{};  // The smallest double has 324 places.
  char* end = type_ == Type::single_precision
                  ? std::to_chars(buffer.begin(), buffer.end(), static_cast<float>(approximate_), format).ptr
                  : std::to_chars(buffer.begin(), buffer.end(), approximate_, format).ptr;
  return {buffer.data(), end};
}

std::string Number::canonical() const {
  if (is_exact()) return exact_.text();
  if (std::isnan(approximate_)) return "NaN";
  if (std::isinf(approximate_)) return approximate_ < 0 ? "-INF" : "INF";
  const std::string text = shortest(true);
  const std::size_t exponent = text.find('e');
  return text.substr(0, exponent) + (text.find('.') == std::string::npos ? ".0E" : "E") +
         std::to_string(std::stoi(text.substr(exponent + 1)));
}

}  // namespace wend::sparql::xsd
