#pragma once

#include <gmpxx.h>

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace wend::sparql::xsd {

/// An exact number with finitely many decimal digits: the value of an xsd:decimal or an xsd:integer.
class Decimal {
 public:
  Decimal() = default;
  explicit Decimal(std::int64_t whole) : value_(whole) {}

  /// Empty if the text is no xsd:decimal. Throws `limits::Exceeded` if it has too many digits.
  static std::optional<Decimal> parse(std::string_view text);

  /// The canonical form, which has no point if the number is whole.
  [[nodiscard]] std::string text() const;
  /// The nearest double.
  [[nodiscard]] double to_double() const;
  /// Without the fraction, and clamped to the range of the result.
  [[nodiscard]] std::int64_t to_integer() const;
  [[nodiscard]] int sign() const { return sgn(value_); }
  [[nodiscard]] bool is_whole() const { return value_.get_den() == 1; }

  [[nodiscard]] Decimal floor() const;
  [[nodiscard]] Decimal truncated() const { return sign() < 0 ? -(-*this).floor() : floor(); }
  /// Exact if the quotient has an end, else cut off after 18 places that count. `divisor` must not be zero.
  [[nodiscard]] Decimal divided_by(const Decimal& divisor) const;

  Decimal operator-() const { return exactly(-value_); }
  Decimal operator+(const Decimal& other) const { return exactly(value_ + other.value_); }
  Decimal operator-(const Decimal& other) const { return exactly(value_ - other.value_); }
  Decimal operator*(const Decimal& other) const { return exactly(value_ * other.value_); }
  bool operator==(const Decimal& other) const { return value_ == other.value_; }
  std::strong_ordering operator<=>(const Decimal& other) const { return cmp(value_, other.value_) <=> 0; }

 private:
  static Decimal exactly(mpq_class value);

  mpq_class value_;
};

/// Whether the text of a decimal has no more than `limits::digits` on either side of the point.
bool has_few_enough_digits(std::string_view text);

}  // namespace wend::sparql::xsd
