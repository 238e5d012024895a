#include "cli/quantities.hpp"

#include <fmt/format.h>

#include <array>
#include <charconv>
#include <cmath>
#include <utility>

#include "base/ascii.hpp"

namespace wend::cli {
namespace {

template <class Number>
std::optional<Number> parse_whole_text(std::string_view text) {
  Number number{};
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  if (error != std::errc{} || end != text.end()) return std::nullopt;
  return number;
}

std::optional<double> bytes_in(std::string_view unit) {
  if (unit.empty() || unit == "b") return 1;
  const std::size_t power = std::string_view("kmgt").find(unit.front());
  const std::string_view rest = unit.substr(1);
  if (power == std::string_view::npos || !(rest.empty() || rest == "b" || rest == "ib")) return std::nullopt;
  return std::pow(rest == "b" ? 1000 : 1024, power + 1);
}

}  // namespace

std::optional<std::uint64_t> parse_count(std::string_view text) { return parse_whole_text<std::uint64_t>(text); }

std::optional<double> parse_number(std::string_view text) {
  const auto number = parse_whole_text<double>(text);
  return number && std::isfinite(*number) ? number : std::nullopt;
}

std::optional<std::uint64_t> parse_size(std::string_view text) {
  if (const auto bytes = parse_count(text)) return bytes;
  const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789."));
  std::string_view unit = text.substr(digits.size());
  for (const std::string_view space : {" ", "\u00A0"}) {
    if (unit.starts_with(space)) unit.remove_prefix(space.size());
  }
  const auto number = parse_number(digits);
  const auto scale = bytes_in(ascii::to_lower(unit));
  if (!number || !scale || *number * *scale >= 0x1p63) return std::nullopt;
  return std::llround(*number * *scale);
}

std::optional<double> parse_seconds(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, double>, 5> units{
      {{"ms", 0.001}, {"s", 1}, {"m", 60}, {"min", 60}, {"h", 3600}}};
  for (const auto& [unit, seconds] : units) {
    if (!text.ends_with(unit)) continue;
    const auto number = parse_number(text.substr(0, text.size() - unit.size()));
    return number ? std::optional(*number * seconds) : std::nullopt;
  }
  return parse_number(text);
}

std::string show_count(std::uint64_t count) { return fmt::format("{}", fmt::group_digits(count)); }

std::string show_count(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", show_count(count), noun, count == 1 ? "" : "s");
}

std::string show_size(std::uint64_t bytes) {
  constexpr std::array units{"B", "KiB", "MiB", "GiB", "TiB"};
  auto amount = static_cast<double>(bytes);
  std::size_t unit = 0;
  for (; amount >= 1024 && unit + 1 < units.size(); ++unit) amount /= 1024;
  return fmt::format("{:.{}f} {}", amount, amount == std::floor(amount) ? 0 : 1, units.at(unit));
}

}  // namespace wend::cli
