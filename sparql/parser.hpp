#pragma once

#include <string>
#include <string_view>

#include "base/result.hpp"
#include "sparql/algebra.hpp"

namespace wend::sparql {

/// The prefixes that a query may use. The standard allows only those that it declares.
enum class KnownPrefixes : bool { declared, well_known };

/// Parses a SPARQL 1.1 or 1.2 query in UTF-8, and translates it to the algebra. `base` may be empty.
Result<Query> parse_query(std::string_view text, std::string_view base, KnownPrefixes known = KnownPrefixes::declared);

/// An error of `parse_query` for a person: its position and cause, then the line with a caret under the fault.
std::string show_error(const Error& error, std::string_view text);

}  // namespace wend::sparql
