#include "rdf/numeral.hpp"

#include "base/ascii.hpp"
#include "rdf/vocabulary.hpp"

namespace wend::rdf {

Numeral numeral_at_start(std::string_view text) {
  const auto byte = [&](std::size_t at) { return at < text.size() ? text[at] : '\0'; };
  const auto is_sign = [](char c) { return c == '+' || c == '-'; };
  const auto after_digits = [&](std::size_t ahead) {
    while (ascii::is_digit(byte(ahead))) ++ahead;
    return ahead;
  };
  const auto after_exponent = [&](std::size_t ahead) {
    const std::size_t digits = ahead + (is_sign(byte(ahead + 1)) ? 2 : 1);
    return (byte(ahead) == 'e' || byte(ahead) == 'E') && ascii::is_digit(byte(digits)) ? after_digits(digits) : ahead;
  };
  const std::size_t sign = is_sign(byte(0)) ? 1 : 0;
  const std::size_t whole = after_digits(sign);
  const bool has_point = byte(whole) == '.' &&
                         (ascii::is_digit(byte(whole + 1)) || (whole > sign && after_exponent(whole + 1) > whole + 1));
  if (whole == sign && !has_point) return {};

  const std::size_t mantissa = has_point ? after_digits(whole + 1) : whole;
  const std::size_t length = after_exponent(mantissa);
  if (length > mantissa) return {length, vocabulary::xsd_double};
  return {length, has_point ? vocabulary::xsd_decimal : vocabulary::xsd_integer};
}

}  // namespace wend::rdf
