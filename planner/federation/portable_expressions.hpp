#pragma once

#include <functional>
#include <optional>

#include "sparql/variables.hpp"

namespace wend::planner {

/// Rewrites expressions into forms that mean at any store what they mean to wend.
///
/// Stores differ mostly where a value has the wrong type: to Virtuoso a string is greater than 1, `true` equals 1, and
/// CONTAINS on a number fails the whole query. So each test is sent behind a *guard*, which checks the types of its
/// variables. An expression that has no such form is not sent. One with a vendor's function goes as it is, since only
/// the endpoint can tell its value.
class PortableExpressions {
 public:
  /// What is known where the expressions stand.
  struct Scope {
    sparql::Variables resources;  ///< These are never literals.
    sparql::Variables numbers;    ///< These are numbers or unbound.
    sparql::Variable unbound{};   ///< This never has a value.
    /// Gives the form of the pattern of an EXISTS. Without it, none is sent.
    std::function<std::optional<sparql::Pattern>(const sparql::Pattern&)> pattern;
  };

  explicit PortableExpressions(Scope scope) : scope_(std::move(scope)) {}

  /// True exactly where the condition is.
  [[nodiscard]] std::optional<sparql::Expression> condition(const sparql::Expression& written) const {
    return truth(written, true);
  }
  /// For BIND and SELECT.
  [[nodiscard]] std::optional<sparql::Expression> value(const sparql::Expression& written) const;
  /// The keys that sort as one key should: Virtuoso puts strings before IRIs, and typed strings after plain ones.
  [[nodiscard]] std::optional<std::vector<sparql::Expression>> order_keys(const sparql::Expression& written) const;

 private:
  enum class Type : std::uint8_t { number, boolean, date, date_time, string, text /* A string, tagged or not. */ };
  struct Guards {
    std::vector<sparql::Expression> tests;
    bool excludes_tagged = false;  ///< They also fail for a tagged string, for which the expression has a value.
  };

  /// True exactly where the effective boolean value of the expression is `wanted`, and not where it is an error.
  [[nodiscard]] std::optional<sparql::Expression> truth(const sparql::Expression& written, bool wanted) const;
  [[nodiscard]] std::optional<sparql::Expression> connective(const sparql::Expression& written, bool wanted) const;
  [[nodiscard]] std::optional<sparql::Expression> membership(const sparql::Expression& written, bool wanted) const;
  [[nodiscard]] std::optional<sparql::Expression> equality(const sparql::Expression& left,
                                                           const sparql::Expression& right, bool wanted) const;
  [[nodiscard]] std::optional<sparql::Expression> equals_literal(const sparql::Expression& variable,
                                                                 const sparql::Expression& literal, bool wanted) const;
  [[nodiscard]] std::optional<sparql::Expression> comparison(const sparql::Expression& written, bool wanted) const;
  [[nodiscard]] std::optional<sparql::Expression> text_test(const sparql::Expression& written, bool wanted) const;

  /// The form of an argument that must have the type, with the guards for that added.
  std::optional<sparql::Expression> operand(const sparql::Expression& written, Type type, Guards& guards) const;
  [[nodiscard]] std::optional<Type> type_of(const sparql::Expression& expression) const;
  static sparql::Expression guard(const sparql::Expression& variable, Type type);
  [[nodiscard]] bool is_resource(const sparql::Expression& expression) const;

  Scope scope_;
};

/// Lets `LANG(?x) = "en-GB"` hold in any letter case, as it does in wend, wherever its constant has a capital. True if
/// there was such a test.
bool fold_language_tests(sparql::Pattern& pattern);

}  // namespace wend::planner
