#pragma once

#include <string>
#include <string_view>

#include "base/result.hpp"

namespace wend::sparql::functions {

struct TranslatedRegex {
  std::string text;
  bool refers_back = false;
};

/// Rewrites a regular expression of XPath, with its flags, in the syntax that RE2 and ICU share. What XPath lacks and
/// they have, such as `\b` and `(?i)`, passes through. Not every fault is found here: they find the rest.
Result<TranslatedRegex> translate_regex(std::string_view pattern, std::string_view flags);

Error regex_too_large();

}  // namespace wend::sparql::functions
