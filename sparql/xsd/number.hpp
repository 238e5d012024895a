#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "rdf/term.hpp"
#include "sparql/function.hpp"
#include "sparql/xsd/decimal.hpp"

namespace wend::sparql::xsd {

/// The value of a numeric literal. Types such as xsd:int are promoted to xsd:integer as they are read.
class Number {
 public:
  /// In the order of promotion.
  enum class Type : std::uint8_t { integer, decimal, single_precision, double_precision };

  explicit Number(std::int64_t whole = 0) : exact_(whole) {}
  Number(Type type, Decimal exact) : type_(type), exact_(std::move(exact)) {}
  Number(Type type, double approximate);

  /// Empty if the datatype is not numeric.
  static std::optional<Type> type_named(std::string_view name);
  /// Empty if the datatype is not numeric, or the text is not one of its values.
  static std::optional<Number> parse(std::string_view text, std::string_view type_name);
  static std::optional<Number> of(rdf::TermView term);

  [[nodiscard]] bool is_exact() const { return type_ <= Type::decimal; }
  [[nodiscard]] double to_double() const { return is_exact() ? exact_.to_double() : approximate_; }
  /// For a float or a double, the shortest decimal that reads back as it. Empty for NaN and the infinities.
  [[nodiscard]] std::optional<Decimal> to_decimal() const;
  /// Casts as XPath does.
  [[nodiscard]] std::optional<Number> as(Type type) const;
  /// The effective boolean value: neither zero nor NaN.
  [[nodiscard]] bool is_true() const;

  /// In the canonical form. Throws `limits::Exceeded` if that has too many digits.
  [[nodiscard]] rdf::Term term() const;
  /// As a cast to xsd:string writes it.
  [[nodiscard]] std::string plain_text() const;

  /// One of `add`, `subtract`, `multiply` and `divide`. Empty if an exact number is divided by zero.
  [[nodiscard]] std::optional<Number> apply(Function operation, const Number& right) const;
  /// One of `plus`, `minus`, `abs`, `round`, `ceil` and `floor`.
  [[nodiscard]] Number apply(Function operation) const;

  /// After promotion to a common type.
  std::partial_ordering operator<=>(const Number& other) const;

 private:
  [[nodiscard]] double promoted(Type type) const;
  [[nodiscard]] std::string shortest(bool scientific) const;
  [[nodiscard]] std::string canonical() const;

  Type type_ = Type::integer;
  Decimal exact_;
  double approximate_ = 0;
};

}  // namespace wend::sparql::xsd
