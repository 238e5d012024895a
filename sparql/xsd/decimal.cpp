#include "sparql/xsd/decimal.hpp"

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <limits>

#include "base/ascii.hpp"
#include "sparql/limits.hpp"

namespace wend::sparql::xsd {
namespace {

constexpr std::size_t quotient_places = 18;

mpz_class power_of_ten(std::size_t exponent) {
  mpz_class power;
  mpz_ui_pow_ui(power.get_mpz_t(), 10, exponent);
  return power;
}

/// How many places after the point a fraction with this denominator has. Empty if they never end.
std::optional<std::size_t> places_for(mpz_class denominator) {
  std::size_t places = 0;
  for (const mpz_class& factor : {mpz_class(2), mpz_class(5)}) {
    places = std::max(places, mpz_remove(denominator.get_mpz_t(), denominator.get_mpz_t(), factor.get_mpz_t()));
  }
  return denominator == 1 ? std::optional(places) : std::nullopt;
}

std::string_view without_sign(std::string_view text) {
  return text.substr(text.starts_with('+') || text.starts_with('-') ? 1 : 0);
}

}  // namespace

bool has_few_enough_digits(std::string_view text) {
  text = without_sign(text);
  const std::size_t point = std::min(text.find('.'), text.size());
  return point <= limits::digits && text.size() - point <= limits::digits + 1;
}

Decimal Decimal::exactly(mpq_class value) {
  Decimal number;
  number.value_ = std::move(value);
  return number;
}

std::optional<Decimal> Decimal::parse(std::string_view text) {
  std::int64_t small = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), small);
  if (error == std::errc{} && end == text.end()) return Decimal(small);

  std::string digits(without_sign(text));
  const std::size_t point = std::min(digits.find('.'), digits.size());
  digits.erase(point, 1);
  if (digits.empty() || !std::ranges::all_of(digits, ascii::is_digit)) return std::nullopt;
  if (!has_few_enough_digits(text)) limits::too_many_digits();
  mpq_class value(mpz_class(digits, 10), power_of_ten(digits.size() - point));
  value.canonicalize();
  if (text.starts_with('-')) value = -value;
  return exactly(std::move(value));
}

std::string Decimal::text() const {
  if (is_whole()) return value_.get_num().get_str();
  const std::size_t places = *places_for(value_.get_den());
  std::string digits = mpz_class(abs(value_.get_num()) * power_of_ten(places) / value_.get_den()).get_str();
  if (digits.size() <= places) digits.insert(0, places + 1 - digits.size(), '0');
  digits.insert(digits.size() - places, 1, '.');
  return sign() < 0 ? '-' + digits : digits;
}

double Decimal::to_double() const {
  const auto is_a_double = [](const mpz_class& whole) {
    return mpz_sizeinbase(whole.get_mpz_t(), 2) <= std::numeric_limits<double>::digits;
  };
  if (is_a_double(value_.get_num()) && is_a_double(value_.get_den())) {
    return value_.get_num().get_d() / value_.get_den().get_d();
  }
  // GMP would cut off where it should round.
  return std::strtod(text().c_str(), nullptr);
}

std::int64_t Decimal::to_integer() const {
  const mpz_class whole(value_);
  if (whole.fits_slong_p()) return whole.get_si();
  return sign() < 0 ? std::numeric_limits<std::int64_t>::min() : std::numeric_limits<std::int64_t>::max();
}

Decimal Decimal::floor() const {
  mpz_class whole;
  mpz_fdiv_q(whole.get_mpz_t(), value_.get_num_mpz_t(), value_.get_den_mpz_t());
  return exactly(whole);
}

Decimal Decimal::divided_by(const Decimal& divisor) const {
  mpq_class quotient = value_ / divisor.value_;
  if (places_for(quotient.get_den())) return exactly(std::move(quotient));
  const mpz_class inverse = quotient.get_den() / abs(quotient.get_num());
  const std::size_t leading_zeros = inverse.get_str().size() - 1;
  const mpz_class scale = power_of_ten(leading_zeros + quotient_places);
  return exactly(mpq_class(mpz_class(quotient * scale)) / scale);
}

}  // namespace wend::sparql::xsd
