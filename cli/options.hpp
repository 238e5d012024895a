#pragma once

#include <boost/describe/enumerators.hpp>
#include <boost/mp11/algorithm.hpp>
#include <cstdint>
#include <functional>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include "base/result.hpp"

namespace wend::cli {

/// Takes one value of an option. The error says what was expected; the option's name is put in front of it.
using ValueReader = std::function<Result<>(const std::string&)>;

struct Option {
  std::string name;    ///< "--seed". One without dashes is a positional argument.
  std::string letter;  ///< "-e", if it has a short name too.
  /// "IRI". Empty for a flag. The shell completes paths where this is FILE or DIR, or starts with FILE.
  std::string value_name;
  std::string help;
  std::string heading;
  std::string default_value;
  std::vector<std::string> choices;
  bool repeats = false;
  bool required = false;
  bool given = false;
  bool local = false;               ///< It acts in the command's own process, so the query page does not offer it.
  bool secret = false;              ///< Its value must not be stored or shown.
  std::vector<std::string> values;  ///< As they were given.
  ValueReader read;

  [[nodiscard]] bool positional() const { return !name.starts_with('-'); }
  /// Refuses the values that are not `valid`. `expected` says what is, as in "HOST:PORT".
  Option& only(bool (*valid)(std::string_view), std::string_view expected);
  /// The help, with the default value and whether it repeats.
  [[nodiscard]] std::string description() const;
};

/// The options of one command. Each method adds one, writes its value into `target` when the command line is parsed,
/// and returns a reference that lasts until the next is added.
class Options {
 public:
  /// Groups the options that follow.
  void heading(std::string_view text) { heading_ = text; }

  Option& custom(std::string_view name, std::string_view value_name, std::string_view help, ValueReader read);
  /// Sets `target` to `value`.
  Option& flag(std::string_view name, bool& target, std::string_view help, bool value = true);
  Option& text(std::string_view name, std::string_view value_name, std::string& target, std::string_view help);
  /// May be repeated.
  Option& texts(std::string_view name, std::string_view value_name, std::vector<std::string>& target,
                std::string_view help);
  Option& count(std::string_view name, std::uint32_t& target, std::string_view help, std::uint32_t least = 0,
                std::uint32_t most = std::numeric_limits<std::uint32_t>::max());
  Option& count(std::string_view name, std::uint64_t& target, std::string_view help, std::uint64_t least = 0);
  /// A number of bytes, with or without a unit such as MiB.
  Option& size(std::string_view name, std::uint64_t& target, std::string_view help);
  /// A time above 0, with or without a unit such as ms.
  Option& seconds(std::string_view name, double& target, std::string_view help);

  struct Range {
    bool (*holds)(double);
    std::string_view words;  ///< "from 0 to 1"
  };
  static constexpr Range not_negative{[](double x) { return x >= 0; }, "of 0 or more"};
  static constexpr Range at_least_one{[](double x) { return x >= 1; }, "of 1 or more"};
  static constexpr Range share{[](double x) { return x >= 0 && x <= 1; }, "from 0 to 1"};
  static constexpr Range positive_share{[](double x) { return x > 0 && x <= 1; }, "above 0 and at most 1"};
  Option& number(std::string_view name, std::string_view value_name, double& target, Range range,
                 std::string_view help);

  /// One of `choices`, in any letter case. `choose` gets its index.
  Option& choice(std::string_view name, const std::vector<std::string>& choices, std::string_view help,
                 std::function<void(std::size_t)> choose);

  /// An enumerator by its name. They must be described, and numbered from 0.
  template <class Enum>
  Option& choice(std::string_view name, Enum& target, std::string_view help) {
    std::vector<std::string> names;
    boost::mp11::mp_for_each<boost::describe::describe_enumerators<Enum>>(
        [&](auto enumerator) { names.emplace_back(enumerator.name); });
    Option& option = choice(name, names, help, [&target](std::size_t index) { target = static_cast<Enum>(index); });
    option.default_value = names.at(static_cast<std::size_t>(target));
    return option;
  }

  /// Whether it was on the command line.
  [[nodiscard]] bool given(std::string_view name) const;
  [[nodiscard]] std::vector<Option>& all() { return options_; }
  [[nodiscard]] const std::vector<Option>& all() const { return options_; }

 private:
  std::vector<Option> options_;
  std::string heading_ = "Options";
};

}  // namespace wend::cli
