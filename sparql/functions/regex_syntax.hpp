#pragma once

#include <string>
#include <string_view>

#include "rdf/result.hpp"

namespace wend::sparql::functions {

/// Rewrites a regular expression of XPath, with its flags, in the syntax of RE2. What XPath lacks and RE2 has, such as
/// `\b` and `(?i)`, passes through. Not every fault is found here: RE2 finds the rest.
Result<std::string> to_re2_syntax(std::string_view pattern, std::string_view flags);

}  // namespace wend::sparql::functions
