#include "sparql/warnings.hpp"

#include <fmt/core.h>

#include <map>
#include <set>

#include "base/text.hpp"
#include "sparql/functions/functions.hpp"
#include "sparql/functions/matcher.hpp"
#include "sparql/limits.hpp"
#include "sparql/variables.hpp"
#include "sparql/xsd/names.hpp"
#include "sparql/xsd/value.hpp"

namespace wend::sparql {
namespace {

bool matches_empty_string(functions::Matcher& matcher) {
  try {
    return matcher.find("", 0, {});
  } catch (const limits::Exceeded&) {
    return false;  // The evaluation will report that.
  }
}

/// How many places of a query can give each variable a value.
class Binders {
 public:
  [[nodiscard]] bool bind(Variable variable) const { return counts_.contains(variable) && counts_.at(variable) > 0; }
  [[nodiscard]] bool know(Variable variable) const { return counts_.contains(variable); }

  void count(const Pattern& pattern) {
    if (pattern.operands.empty() || pattern.as<TripleTermPattern>() != nullptr) {
      for (const Variable variable : in_scope(pattern)) ++counts_[variable];
    }
    if (const auto* extend = pattern.as<Extend>()) ++counts_[extend->assignment.variable];
    if (const auto* graph = pattern.as<Graph>(); graph != nullptr && std::holds_alternative<Variable>(graph->name)) {
      ++counts_[std::get<Variable>(graph->name)];
    }
    if (const auto* select = pattern.as<Select>()) {
      count_assignments(*select, 1);
      if (select->values) count(Pattern{Values{select->values->variables}});
      for (const auto& [variable, key] : select->group_by) {
        if (key.function != Function::variable || key.variable != variable) ++counts_[variable];
      }
    }
    for (const Pattern& operand : pattern.operands) count(operand);
    for_each_expression(pattern, [this](const Expression& expression) { count(expression); });
  }

  void count_assignments(const Select& select, int change) {
    for (const Assignment& assignment : select.assignments) counts_[assignment.variable] += change;
  }

 private:
  void count(const Expression& expression) {
    for (const Expression& argument : expression.arguments) count(argument);
    for (const Pattern& pattern : expression.pattern) count(pattern);
  }

  std::map<Variable, int> counts_;
};

class Inspection {
 public:
  Inspection(const Query& query, Topics topics) : query_(query), topics_(topics) {
    binders_.count(query.pattern);
    inspect(query.pattern);
    if (query.version && topics != Topics::calls) inspect_version(*query.version);
  }

  [[nodiscard]] std::vector<std::string> warnings() const { return {warnings_.begin(), warnings_.end()}; }

 private:
  /// Compiling takes time, and a query may hold thousands.
  static constexpr std::size_t most_regexes = 20;
  static constexpr std::size_t most_warnings = 10;

  void inspect(const Pattern& pattern) {
    const auto* sourced = pattern.as<Sourced>();
    if (pattern.as<Service>() != nullptr || (sourced != nullptr && !sourced->is_local_too)) return;
    const auto* select = pattern.as<Select>();
    if (select != nullptr) binders_.count_assignments(*select, -1);
    for (const Pattern& operand : pattern.operands) inspect(operand);
    if (select != nullptr) {
      for (const Expression& condition : select->having) {
        for (const Variable variable : mentioned(condition)) inspect(variable);
      }
      binders_.count_assignments(*select, 1);
      for (const Variable variable : select->projection) inspect(variable);
    }
    for_each_expression(pattern, [this](const Expression& expression) { inspect(expression); });
  }

  void inspect_version(const std::string& version) {
    if (version != "1.1" && version != "1.2" && version != "1.2-basic") {
      warn(fmt::format("the version \"{:.100}\" is unknown, so the query is read as SPARQL 1.2", version));
    } else if (version == "1.1" && query_.has_1_2_syntax) {
      warn("the query announces SPARQL 1.1, but has syntax of 1.2");
    }
  }

  void inspect(Variable variable) {
    if (topics_ == Topics::calls || binders_.bind(variable) ||
        query_.variables[static_cast<std::size_t>(variable)].hidden)
      return;
    warn("?" + query_.name_of(variable) +
         (binders_.know(variable) ? " has no value yet in WHERE and HAVING, since SELECT comes after them"
                                  : " never has a value, since no pattern binds it"));
  }

  void inspect(const Expression& call) {
    if (call.function == Function::variable || call.function == Function::bound) inspect(call.variable);
    if (topics_ != Topics::variables) inspect_call(call);
    for (const Expression& argument : call.arguments) inspect(argument);
    for (const Pattern& pattern : call.pattern) inspect(pattern);
  }

  void inspect_call(const Expression& call) {
    if (call.function == Function::constant) inspect_literal(call.term);
    if (call.function == Function::custom && !functions::is_cast(call.term.value)) {
      warn_of_call(fmt::format("the function <{}> is unknown", call.term.value));
    }
    if (call.function == Function::regex || call.function == Function::replace) inspect_regex(call);
  }

  void inspect_literal(const rdf::Term& term) {
    if (!functions::is_cast(term.datatype) ||
        !std::holds_alternative<std::monostate>(xsd::value_within_limits(term.view())))
      return;
    warn(fmt::format("\"{:.100}\" is not a valid xsd:{}, so it compares with no value", term.value,
                     xsd::local_name(term.datatype)));
  }

  void inspect_regex(const Expression& call) {
    const std::size_t flags_at = call.function == Function::regex ? 2 : 3;
    const Expression no_flags{};
    const Expression& pattern = call.arguments[1];
    const Expression& flags = flags_at < call.arguments.size() ? call.arguments[flags_at] : no_flags;
    if (pattern.function != Function::constant || flags.function != Function::constant || ++regexes_ > most_regexes)
      return;
    const std::string named = fmt::format("the regular expression \"{:.100}\"", pattern.term.value);
    if (const auto matcher = functions::compile_regex(pattern.term.value, flags.term.value); !matcher) {
      warn_of_call(fmt::format("{} is not valid ({})", named, matcher.error().message));
    } else if (call.function == Function::replace && matches_empty_string(**matcher)) {
      warn_of_call(named + " matches the empty string, which REPLACE forbids");
    }
  }

  void warn_of_call(const std::string& fault) { warn(fault + ", so the call never has a value"); }

  void warn(const std::string& text) {
    if (warnings_.size() < most_warnings) warnings_.insert(printable(text));
  }

  const Query& query_;
  Topics topics_;
  Binders binders_;
  std::set<std::string> warnings_;
  std::size_t regexes_ = 0;
};

}  // namespace

std::vector<std::string> warnings_about(const Query& query, Topics topics) {
  return Inspection(query, topics).warnings();
}

}  // namespace wend::sparql
