#pragma once

#include <chrono>
#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "rdf/term.hpp"
#include "sparql/xsd/decimal.hpp"
#include "sparql/xsd/duration.hpp"

namespace wend::sparql::xsd {

/// The value of an xsd:dateTime, or of a type that has some of its fields. The other fields keep their defaults.
struct DateTime {
  enum class Type : std::uint8_t { date_time, date, year_month, year, time };

  Type type = Type::date_time;
  std::int64_t year = 1970;
  unsigned month = 1, day = 1, hour = 0, minute = 0;
  Decimal second;
  std::optional<int> timezone;  ///< Minutes east of UTC.

  static std::optional<Type> type_named(std::string_view name);
  /// Empty if the datatype is none of these, or the text is not one of its values.
  static std::optional<DateTime> parse(std::string_view text, std::string_view type_name);
  static DateTime of(std::chrono::system_clock::time_point time);

  [[nodiscard]] bool has_year() const { return type != Type::time; }
  [[nodiscard]] bool has_month() const { return type <= Type::year_month; }
  [[nodiscard]] bool has_day() const { return type <= Type::date; }
  [[nodiscard]] bool has_time() const { return type == Type::date_time || type == Type::time; }

  /// Seconds from the start of 1970 to the start of this. A value without a timezone is taken to be in UTC.
  [[nodiscard]] Decimal instant() const;
  /// Casts as XPath does.
  [[nodiscard]] std::optional<DateTime> as(Type target) const;
  /// Empty if the year leaves its range.
  [[nodiscard]] std::optional<DateTime> plus(const Duration& duration) const;

  /// In the canonical form.
  [[nodiscard]] rdf::Term term() const;
  /// "Z", "-05:00", or nothing.
  [[nodiscard]] std::string timezone_text() const;

  /// Unordered if the types differ. So are two that are no dateTimes, if it depends on a timezone that one lacks.
  std::partial_ordering operator<=>(const DateTime& other) const;
};

}  // namespace wend::sparql::xsd
