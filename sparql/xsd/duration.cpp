#include "sparql/xsd/duration.hpp"

#include <algorithm>
#include <array>
#include <span>

#include "base/ascii.hpp"
#include "sparql/xsd/names.hpp"

namespace wend::sparql::xsd {
namespace {

/// In the order of `Duration::Type`.
constexpr auto duration_types = std::to_array<std::string_view>({"duration", "dayTimeDuration", "yearMonthDuration"});

struct Unit {
  char letter;
  std::int64_t size;  ///< In months or in seconds.
};
constexpr auto month_units = std::to_array<Unit>({{'Y', 12}, {'M', 1}});
constexpr auto day_units = std::to_array<Unit>({{'D', seconds_a_day}});
constexpr auto time_units = std::to_array<Unit>({{'H', 3600}, {'M', 60}, {'S', 1}});

/// Removes the amounts of these units from the start of the text, and gives their sum.
Decimal take_amounts(std::string_view& text, std::span<const Unit> units) {
  Decimal sum;
  for (const Unit& unit : units) {
    const std::size_t end = text.find_first_not_of(unit.letter == 'S' ? "0123456789." : "0123456789");
    if (end == std::string_view::npos || text[end] != unit.letter) continue;
    const std::optional<Decimal> amount = Decimal::parse(text.substr(0, end));
    if (!amount) continue;
    sum = sum + *amount * Decimal(unit.size);
    text.remove_prefix(end + 1);
  }
  return sum;
}

/// Writes as much of `rest` as these units hold, and takes that from it.
void write_amounts(std::string& out, Decimal& rest, std::span<const Unit> units) {
  for (const Unit& unit : units) {
    const Decimal amount = unit.letter == 'S' ? rest : rest.divided_by(Decimal(unit.size)).floor();
    if (amount.sign() != 0) out += amount.text() + unit.letter;
    rest = rest - amount * Decimal(unit.size);
  }
}

}  // namespace

std::optional<Duration::Type> Duration::type_named(std::string_view name) {
  const auto* found = std::ranges::find(duration_types, name);
  if (found == duration_types.end()) return std::nullopt;
  return static_cast<Type>(found - duration_types.begin());
}

std::optional<Duration> Duration::parse(std::string_view text, std::string_view type_name) {
  const std::optional<Type> type = type_named(type_name);
  if (!type) return std::nullopt;
  Duration duration{*type};
  text = ascii::trim(text);
  const bool is_negative = text.starts_with('-');
  text.remove_prefix(is_negative ? 1 : 0);
  if (!text.starts_with('P') || text.size() == 1 || text.ends_with('T')) return std::nullopt;
  text.remove_prefix(1);

  if (duration.type != Type::day_time) duration.months = take_amounts(text, month_units);
  if (duration.type != Type::year_month) {
    duration.seconds = take_amounts(text, day_units);
    if (text.starts_with('T')) {
      text.remove_prefix(1);
      duration.seconds = duration.seconds + take_amounts(text, time_units);
    }
  }
  if (!text.empty()) return std::nullopt;
  return is_negative ? duration.negated() : duration;
}

rdf::Term Duration::term() const {
  const bool is_negative = months.sign() < 0 || seconds.sign() < 0;
  Duration rest = is_negative ? negated() : *this;
  std::string text = is_negative ? "-P" : "P";
  write_amounts(text, rest.months, month_units);
  write_amounts(text, rest.seconds, day_units);
  if (rest.seconds.sign() != 0) write_amounts(text += 'T', rest.seconds, time_units);
  if (text == "P") text = type == Type::year_month ? "P0M" : "PT0S";
  return typed(std::move(text), duration_types[static_cast<std::size_t>(type)]);
}

Duration Duration::as(Type target) const {
  return {target, target == Type::day_time ? Decimal() : months, target == Type::year_month ? Decimal() : seconds};
}

std::optional<Duration> Duration::plus(const Duration& other) const {
  Duration sum{type == other.type ? type : Type::any, months + other.months, seconds + other.seconds};
  if (sum.months.sign() * sum.seconds.sign() < 0) return std::nullopt;
  return sum;
}

std::partial_ordering Duration::operator<=>(const Duration& other) const {
  const std::strong_ordering by_months = months <=> other.months;
  const std::strong_ordering by_seconds = seconds <=> other.seconds;
  if (std::is_eq(by_months)) return by_seconds;
  if (std::is_eq(by_seconds) || by_seconds == by_months) return by_months;
  return std::partial_ordering::unordered;
}

}  // namespace wend::sparql::xsd
