#include "cli/options.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/ascii.hpp"
#include "cli/quantities.hpp"

namespace wend::cli {
namespace {

Result<> not_a(std::string_view expected, std::string_view value) {
  return failure(fmt::format("expected {}, not \"{}\"", expected, value));
}

template <class Count>
ValueReader count_reader(Count& target, Count least, Count most) {
  return [&target, least, most](const std::string& value) -> Result<> {
    const auto count = parse_count(value);
    if (!count || *count < least || *count > most) {
      return not_a(fmt::format("a whole number from {} to {}", least, most), value);
    }
    target = static_cast<Count>(*count);
    return {};
  };
}

template <class Number>
Option& with_default(Option& option, Number value) {
  if (value != 0) option.default_value = fmt::to_string(value);
  return option;
}

}  // namespace

Option& Option::only(bool (*valid)(std::string_view), std::string_view expected) {
  read = [valid, expected = std::string(expected), take = std::move(read)](const std::string& value) {
    return valid(value) ? take(value) : not_a(expected, value);
  };
  return *this;
}

std::string Option::description() const {
  std::string text = help;
  if (repeats) text += " May be repeated.";
  if (!default_value.empty()) text += fmt::format(" Default: {}.", default_value);
  return text;
}

Option& Options::custom(std::string_view name, std::string_view value_name, std::string_view help, ValueReader read) {
  return options_.emplace_back(Option{.name = std::string(name),
                                      .value_name = std::string(value_name),
                                      .help = std::string(help),
                                      .heading = heading_,
                                      .read = std::move(read)});
}

Option& Options::flag(std::string_view name, bool& target, std::string_view help, bool value) {
  return custom(name, "", help, [&target, value](const std::string&) -> Result<> {
    target = value;
    return {};
  });
}

Option& Options::text(std::string_view name, std::string_view value_name, std::string& target, std::string_view help) {
  Option& option = custom(name, value_name, help, [&target](const std::string& value) -> Result<> {
    target = value;
    return {};
  });
  option.default_value = target;
  return option;
}

Option& Options::texts(std::string_view name, std::string_view value_name, std::vector<std::string>& target,
                       std::string_view help) {
  Option& option = custom(name, value_name, help, [&target](const std::string& value) -> Result<> {
    target.push_back(value);
    return {};
  });
  option.repeats = true;
  return option;
}

Option& Options::count(std::string_view name, std::uint32_t& target, std::string_view help, std::uint32_t least,
                       std::uint32_t most) {
  return with_default(custom(name, "N", help, count_reader(target, least, most)), target);
}

Option& Options::count(std::string_view name, std::uint64_t& target, std::string_view help, std::uint64_t least) {
  const auto most = std::numeric_limits<std::uint64_t>::max();
  return with_default(custom(name, "N", help, count_reader(target, least, most)), target);
}

Option& Options::size(std::string_view name, std::uint64_t& target, std::string_view help) {
  Option& option = custom(name, "BYTES", help, [&target](const std::string& value) -> Result<> {
    const auto bytes = parse_size(value);
    if (!bytes) return not_a("a size such as 65536, 500kB or 2GiB", value);
    target = *bytes;
    return {};
  });
  if (target != 0) option.default_value = show_size(target);
  return option;
}

Option& Options::seconds(std::string_view name, double& target, std::string_view help) {
  const auto read = [&target](const std::string& value) -> Result<> {
    const auto time = parse_seconds(value);
    if (!time || *time <= 0) return not_a("a time above 0, such as 30, 500ms, 5m or 1h", value);
    target = *time;
    return {};
  };
  return with_default(custom(name, "SECONDS", help, read), target);
}

Option& Options::number(std::string_view name, std::string_view value_name, double& target, Range range,
                        std::string_view help) {
  const auto read = [&target, range](const std::string& value) -> Result<> {
    const auto number = parse_number(value);
    if (!number || !range.holds(*number)) return not_a(fmt::format("a number {}", range.words), value);
    target = *number;
    return {};
  };
  return with_default(custom(name, value_name, help, read), target);
}

Option& Options::choice(std::string_view name, const std::vector<std::string>& choices, std::string_view help,
                        std::function<void(std::size_t)> choose) {
  const auto read = [choices, choose = std::move(choose)](const std::string& value) -> Result<> {
    const auto found = std::ranges::find(choices, ascii::to_lower(value));
    if (found == choices.end()) return not_a(fmt::format("one of {}", fmt::join(choices, ", ")), value);
    choose(static_cast<std::size_t>(found - choices.begin()));
    return {};
  };
  Option& option = custom(name, fmt::to_string(fmt::join(choices, "|")), help, read);
  option.choices = choices;
  return option;
}

bool Options::given(std::string_view name) const {
  return std::ranges::any_of(options_, [&](const Option& option) { return option.given && option.name == name; });
}

}  // namespace wend::cli
