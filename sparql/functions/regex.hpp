#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "rdf/result.hpp"
#include "sparql/functions/functions.hpp"

namespace re2 {
class RE2;
}

namespace wend::sparql::functions {

using Regex = std::shared_ptr<const re2::RE2>;

/// A regular expression of XPath, for RE2, which matches in linear time. The error says what is wrong with it.
Result<Regex> compile_regex(std::string_view pattern, std::string_view flags);

/// REGEX and REPLACE. Keeps the expressions that it has compiled.
class Regexes {
 public:
  std::optional<bool> matches(Arguments arguments);
  rdf::Term replace(Arguments arguments);

 private:
  /// Null on a type error. `flags` has one term or none.
  const re2::RE2* compiled(rdf::TermView pattern, Arguments flags);

  std::map<std::string, Regex> known_;
  std::string key_;
};

}  // namespace wend::sparql::functions
