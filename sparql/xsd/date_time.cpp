#include "sparql/xsd/date_time.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <tuple>

#include "base/ascii.hpp"
#include "sparql/limits.hpp"
#include "sparql/xsd/names.hpp"

namespace wend::sparql::xsd {
namespace {

namespace chrono = std::chrono;

/// In the order of `DateTime::Type`.
constexpr auto date_types = std::to_array<std::string_view>({"dateTime", "date", "gYearMonth", "gYear", "time"});
constexpr int widest_timezone = 14 * 60;

// The calendar repeats itself after an era, which lets std::chrono serve for years far outside its range.
constexpr std::int64_t years_an_era = 400;
constexpr std::int64_t days_an_era = 146'097;

chrono::year_month month_in_era(const DateTime& time) {
  return chrono::year(static_cast<int>(time.year % years_an_era)) / chrono::month(time.month);
}

unsigned last_day(const DateTime& time) { return static_cast<unsigned>((month_in_era(time) / chrono::last).day()); }

Decimal local_seconds(const DateTime& time) {
  const chrono::sys_days day_in_era = month_in_era(time) / chrono::day(time.day);
  const std::int64_t days = time.year / years_an_era * days_an_era + day_in_era.time_since_epoch().count();
  return Decimal(days * seconds_a_day + (std::int64_t{time.hour} * 60 + time.minute) * 60) + time.second;
}

DateTime at_local_seconds(const Decimal& seconds, std::optional<int> timezone) {
  const chrono::sys_seconds whole{chrono::seconds(seconds.floor().to_integer())};
  const auto midnight = chrono::floor<chrono::days>(whole);
  const std::int64_t days = midnight.time_since_epoch().count();
  const chrono::year_month_day date{chrono::sys_days(chrono::days(days % days_an_era))};
  const chrono::hh_mm_ss clock(whole - midnight);
  return {.year = days / days_an_era * years_an_era + static_cast<int>(date.year()),
          .month = static_cast<unsigned>(date.month()),
          .day = static_cast<unsigned>(date.day()),
          .hour = static_cast<unsigned>(clock.hours().count()),
          .minute = static_cast<unsigned>(clock.minutes().count()),
          .second = Decimal(clock.seconds().count()) + seconds - seconds.floor(),
          .timezone = timezone};
}

/// Without the fields that the type lacks.
DateTime narrowed(const DateTime& time, DateTime::Type type) {
  DateTime part{.type = type, .timezone = time.timezone};
  if (part.has_year()) part.year = time.year;
  if (part.has_month()) part.month = time.month;
  if (part.has_day()) part.day = time.day;
  if (part.has_time()) std::tie(part.hour, part.minute, part.second) = std::tie(time.hour, time.minute, time.second);
  return part;
}

/// Reads the fields of a lexical form from left to right, and remembers whether all were well formed.
class Fields {
 public:
  explicit Fields(std::string_view text) : rest_(text) {}

  [[nodiscard]] bool were_all_good() const { return good_ && rest_.empty(); }

  std::int64_t year() {
    const bool is_negative = accept("-");
    const std::string_view digits = take_digits();
    const std::int64_t year = Decimal::parse(digits).value_or(Decimal()).to_integer();
    require(digits.size() == 4 || (digits.size() > 4 && digits.front() != '0'));
    if (year > limits::year) limits::year_too_large();
    return is_negative ? -year : year;
  }

  unsigned two_digits(std::string_view before, unsigned least, unsigned greatest) {
    require(accept(before));
    const std::string_view digits = take_digits();
    const auto value = digits.size() == 2 ? static_cast<unsigned>((digits[0] - '0') * 10 + digits[1] - '0') : ~0U;
    require(value >= least && value <= greatest);
    return good_ ? value : least;
  }

  Decimal second() {
    Decimal whole(two_digits(":", 0, 59));
    if (!accept(".")) return whole;
    const std::optional<Decimal> fraction = Decimal::parse(std::string(".").append(take_digits()));
    require(fraction.has_value());
    return whole + fraction.value_or(Decimal());
  }

  std::optional<int> timezone() {
    if (rest_.empty()) return std::nullopt;
    if (accept("Z")) return 0;
    const bool is_west = rest_.starts_with('-');
    const unsigned hours = two_digits(is_west ? "-" : "+", 0, 14);
    const auto minutes = static_cast<int>(hours * 60 + two_digits(":", 0, 59));
    require(minutes <= widest_timezone);
    return is_west ? -minutes : minutes;
  }

 private:
  void require(bool condition) { good_ = good_ && condition; }

  bool accept(std::string_view text) {
    const bool is_next = rest_.starts_with(text);
    if (is_next) rest_.remove_prefix(text.size());
    return is_next;
  }

  std::string_view take_digits() {
    const std::string_view digits(rest_.begin(), std::ranges::find_if_not(rest_, ascii::is_digit));
    rest_.remove_prefix(digits.size());
    return digits;
  }

  std::string_view rest_;
  bool good_ = true;
};

}  // namespace

std::optional<DateTime::Type> DateTime::type_named(std::string_view name) {
  if (name == "dateTimeStamp") return Type::date_time;
  const auto* found = std::ranges::find(date_types, name);
  if (found == date_types.end()) return std::nullopt;
  return static_cast<Type>(found - date_types.begin());
}

std::optional<DateTime> DateTime::parse(std::string_view text, std::string_view type_name) {
  const std::optional<Type> type = type_named(type_name);
  if (!type) return std::nullopt;
  Fields fields(ascii::trim(text));
  DateTime time{*type};
  if (time.has_year()) time.year = fields.year();
  if (time.has_month()) time.month = fields.two_digits("-", 1, 12);
  if (time.has_day()) time.day = fields.two_digits("-", 1, last_day(time));
  if (time.has_time()) {
    time.hour = fields.two_digits(time.has_day() ? "T" : "", 0, 24);
    time.minute = fields.two_digits(":", 0, 59);
    time.second = fields.second();
  }
  time.timezone = fields.timezone();
  if (!fields.were_all_good() || (type_name == "dateTimeStamp" && !time.timezone)) return std::nullopt;
  if (time.hour < 24) return time;
  // 24:00:00 is the first instant of the next day.
  if (time.minute != 0 || time.second.sign() != 0) return std::nullopt;
  return narrowed(at_local_seconds(local_seconds(time), time.timezone), *type);
}

DateTime DateTime::of(chrono::system_clock::time_point time) {
  const Decimal milliseconds(chrono::floor<chrono::milliseconds>(time).time_since_epoch().count());
  return at_local_seconds(milliseconds.divided_by(Decimal(1000)), 0);
}

Decimal DateTime::instant() const { return local_seconds(*this) - Decimal(std::int64_t{timezone.value_or(0)} * 60); }

std::optional<DateTime> DateTime::as(Type target) const {
  const bool is_allowed = target == type || type == Type::date_time || (type == Type::date && target != Type::time);
  return is_allowed ? std::optional(narrowed(*this, target)) : std::nullopt;
}

std::optional<DateTime> DateTime::plus(const Duration& duration) const {
  const Decimal months = Decimal(year * 12 + month - 1) + duration.months;
  const Decimal years = months.divided_by(Decimal(12)).floor();
  if (years > Decimal(limits::year) || years < Decimal(-limits::year)) limits::year_too_large();
  DateTime moved = *this;
  moved.year = years.to_integer();
  moved.month = static_cast<unsigned>((months - years * Decimal(12)).to_integer()) + 1;
  moved.day = std::min(day, last_day(moved));

  const Decimal seconds = local_seconds(moved) + duration.seconds;
  if (seconds < local_seconds({.year = -limits::year}) || seconds >= local_seconds({.year = limits::year + 1})) {
    limits::year_too_large();
  }
  return narrowed(at_local_seconds(seconds, timezone), type);
}

rdf::Term DateTime::term() const {
  std::string text;
  if (has_year()) text += fmt::format("{}{:04}", year < 0 ? "-" : "", std::abs(year));
  if (has_month()) text += fmt::format("-{:02}", month);
  if (has_day()) text += fmt::format("-{:02}{}", day, has_time() ? "T" : "");
  if (has_time()) text += fmt::format("{:02}:{:02}:{}{}", hour, minute, second < Decimal(10) ? "0" : "", second.text());
  return typed(text + timezone_text(), date_types[static_cast<std::size_t>(type)]);
}

std::string DateTime::timezone_text() const {
  if (!timezone) return "";
  if (*timezone == 0) return "Z";
  return fmt::format("{}{:02}:{:02}", *timezone < 0 ? '-' : '+', std::abs(*timezone) / 60, std::abs(*timezone) % 60);
}

std::partial_ordering DateTime::operator<=>(const DateTime& other) const {
  if (type != other.type) return std::partial_ordering::unordered;
  const Decimal gap = instant() - other.instant();
  if (type != Type::date_time && timezone.has_value() != other.timezone.has_value()) {
    const Decimal doubt(std::int64_t{widest_timezone} * 60);
    if (gap >= -doubt && gap <= doubt) return std::partial_ordering::unordered;
  }
  return gap.sign() <=> 0;
}

}  // namespace wend::sparql::xsd
