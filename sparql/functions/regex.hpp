#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>

#include "sparql/functions/functions.hpp"
#include "sparql/functions/matcher.hpp"

namespace wend::sparql::functions {

/// REGEX and REPLACE. Keeps the expressions that it has compiled.
class Regexes {
 public:
  std::optional<bool> matches(Arguments arguments);
  rdf::Term replace(Arguments arguments);

 private:
  /// Null on a type error. `flags` has one term or none.
  Matcher* compiled(rdf::TermView pattern, Arguments flags);

  std::map<std::string, std::unique_ptr<Matcher>> known_;
  std::string key_;
};

}  // namespace wend::sparql::functions
