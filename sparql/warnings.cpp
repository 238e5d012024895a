#include "sparql/warnings.hpp"

#include <fmt/core.h>

#include <set>

#include "rdf/text.hpp"
#include "sparql/functions/functions.hpp"
#include "sparql/functions/matcher.hpp"
#include "sparql/variables.hpp"

namespace wend::sparql {
namespace {

class Inspection {
 public:
  std::vector<std::string> take() { return {warnings_.begin(), warnings_.end()}; }

  void inspect(const Pattern& pattern) {
    if (pattern.as<Service>() != nullptr) return;
    for (const Pattern& operand : pattern.operands) inspect(operand);
    for (const Expression* expression : expressions_of(pattern)) inspect(*expression);
  }

 private:
  /// Compiling takes time, and a query may hold thousands.
  static constexpr std::size_t most_regexes = 20;
  static constexpr std::size_t most_warnings = 10;

  void inspect(const Expression& call) {
    if (call.function == Function::custom && !functions::is_cast(call.term.value)) {
      warn(fmt::format("the function <{}> is unknown", call.term.value));
    }
    if (call.function == Function::regex) inspect_regex(call.arguments, 2);
    if (call.function == Function::replace) inspect_regex(call.arguments, 3);
    for (const Expression& argument : call.arguments) inspect(argument);
    for (const Pattern& pattern : call.pattern) inspect(pattern);
  }

  void inspect_regex(const std::vector<Expression>& arguments, std::size_t flags_at) {
    const Expression no_flags{};
    const Expression& pattern = arguments[1];
    const Expression& flags = flags_at < arguments.size() ? arguments[flags_at] : no_flags;
    if (pattern.function != Function::constant || flags.function != Function::constant || ++regexes_ > most_regexes)
      return;
    if (const auto matcher = functions::compile_regex(pattern.term.value, flags.term.value); !matcher) {
      warn(fmt::format("the regular expression \"{:.100}\" is not valid ({})", pattern.term.value,
                       matcher.error().message));
    }
  }

  void warn(const std::string& fault) {
    if (warnings_.size() < most_warnings) warnings_.insert(rdf::printable(fault) + ", so the call never has a value");
  }

  std::set<std::string> warnings_;
  std::size_t regexes_ = 0;
};

}  // namespace

std::vector<std::string> warnings_about(const Query& query) {
  Inspection inspection;
  inspection.inspect(query.pattern);
  return inspection.take();
}

}  // namespace wend::sparql
