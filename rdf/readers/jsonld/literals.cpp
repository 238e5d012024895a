#include "rdf/readers/jsonld/literals.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <boost/json/serialize.hpp>
#include <charconv>
#include <cmath>
#include <cstdlib>

#include "rdf/vocabulary.hpp"

namespace wend::rdf::jsonld {
namespace {

/// From here up, JSON-LD and ECMAScript write a whole number with an exponent.
constexpr double least_with_exponent = 1e21;

/// Unlike from_chars, strtod gives infinity or zero for what is out of range. wend never sets a locale.
double number_of(const Json& value) { return std::strtod(std::string(value.text).c_str(), nullptr); }

/// A finite number as its sign, its digits d.ddd without the point or final zeros, and its power of ten.
struct Scientific {
  std::string sign;
  std::string digits;
  int exponent = 0;

  /// Reads what the format `e` wrote.
  explicit Scientific(const std::string& text) : sign(text.starts_with('-') ? "-" : "") {
    const std::size_t mark = text.find('e');
    digits = text.substr(sign.size(), mark - sign.size());
    std::erase(digits, '.');
    digits.resize(std::max<std::size_t>(digits.find_last_not_of('0') + 1, 1));
    exponent = std::stoi(text.substr(mark + 1));
  }
};

Scientific shortest_digits(double number) {
  std::array<char, 32> text{};
  char* end = std::to_chars(text.data(), text.data() + text.size(), number, std::chars_format::scientific).ptr;
  return Scientific(std::string(text.data(), end));
}

std::string canonical_double(double number) {
  if (std::isinf(number)) return number < 0 ? "-INF" : "INF";
  const auto [sign, digits, exponent] = shortest_digits(number);
  return fmt::format("{}{}.{}E{}", sign, digits[0], digits.size() > 1 ? digits.substr(1) : "0", exponent);
}

/// Number::toString of ECMAScript.
std::string ecmascript_number(double number) {
  if (number == 0) return "0";
  auto [sign, digits, exponent] = shortest_digits(number);
  if (exponent < -6 || std::abs(number) >= least_with_exponent) {
    return fmt::format("{}{}{}{}e{:+}", sign, digits[0], digits.size() > 1 ? "." : "", digits.substr(1), exponent);
  }
  if (exponent < 0) return sign + "0." + std::string(static_cast<std::size_t>(-exponent - 1), '0') + digits;
  const auto whole = static_cast<std::size_t>(exponent) + 1;
  return sign + (digits.size() > whole ? digits.insert(whole, ".") : digits.append(whole - digits.size(), '0'));
}

/// UTF-16 puts the characters past U+FFFF, whose UTF-8 starts with F0 to F4, before those that start with EE or EF.
bool precedes_in_utf16(const Json* left, const Json* right) {
  const auto rank = [](char c) { return static_cast<unsigned char>(c) + (c == '\xEE' || c == '\xEF' ? 0x10 : 0); };
  return std::ranges::lexicographical_compare(left->key, right->key, {}, rank, rank);
}

void append_canonical(std::string& out, const Json& value) {
  const auto quoted = [](std::string_view text) { return boost::json::serialize(boost::json::string_view(text)); };
  if (value.is_string()) {
    out += quoted(value.text);
  } else if (value.is_number() && std::isfinite(number_of(value))) {
    out += ecmascript_number(number_of(value));
  } else if (!value.is_array() && !value.is_object()) {
    out += value.text;
  } else {
    std::vector<const Json*> items;
    items.reserve(value.items.size());
    for (const Json& item : value.items) items.push_back(&item);
    if (value.is_object()) std::ranges::sort(items, precedes_in_utf16);
    out += value.is_object() ? '{' : '[';
    for (const Json* item : items) {
      if (item != items.front()) out += ',';
      if (value.is_object()) out.append(quoted(item->key)) += ':';
      append_canonical(out, *item);
    }
    out += value.is_object() ? '}' : ']';
  }
}

}  // namespace

Term scalar_literal(const Json& value, std::string_view datatype) {
  const auto typed = [datatype](std::string_view lexical, std::string_view natural) {
    return Term::literal(lexical, datatype.empty() ? natural : datatype);
  };
  if (!value.is_number()) return typed(value.text, value.is_boolean() ? vocabulary::xsd_boolean : "");
  const double number = number_of(value);
  if (number != std::trunc(number) || std::abs(number) >= least_with_exponent || datatype == vocabulary::xsd_double) {
    return typed(canonical_double(number), vocabulary::xsd_double);
  }
  // An integer keeps all its digits, also those that a double has no room for.
  const bool is_plain = number != 0 && value.text.find_first_of(".eE") == std::string_view::npos;
  return typed(is_plain ? std::string(value.text) : ecmascript_number(number), vocabulary::xsd_integer);
}

Term json_literal(const Json& value) {
  std::string text;
  append_canonical(text, value);
  return Term::literal(text, std::string(vocabulary::rdf) + "JSON");
}

}  // namespace wend::rdf::jsonld
