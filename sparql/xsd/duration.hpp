#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string_view>

#include "rdf/term.hpp"
#include "sparql/xsd/decimal.hpp"

namespace wend::sparql::xsd {

inline constexpr std::int64_t seconds_a_day = 86'400;

/// The value of an xsd:duration, an xsd:dayTimeDuration or an xsd:yearMonthDuration.
struct Duration {
  enum class Type : std::uint8_t { any, day_time, year_month };

  Type type = Type::day_time;
  Decimal months, seconds;

  static std::optional<Type> type_named(std::string_view name);
  /// Empty if the datatype is no duration, or the text is not one of its values.
  static std::optional<Duration> parse(std::string_view text, std::string_view type_name);

  /// In the canonical form.
  [[nodiscard]] rdf::Term term() const;
  /// Casts as XPath does.
  [[nodiscard]] Duration as(Type target) const;
  [[nodiscard]] Duration negated() const { return {type, -months, -seconds}; }
  /// Empty if the months and the seconds of the sum differ in sign.
  [[nodiscard]] std::optional<Duration> plus(const Duration& other) const;

  /// Unordered if one has more months and the other more seconds.
  std::partial_ordering operator<=>(const Duration& other) const;
};

}  // namespace wend::sparql::xsd
