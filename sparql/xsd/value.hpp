#pragma once

#include <optional>
#include <string_view>
#include <variant>

#include "rdf/term.hpp"
#include "sparql/xsd/date_time.hpp"
#include "sparql/xsd/duration.hpp"
#include "sparql/xsd/number.hpp"

namespace wend::sparql::xsd {

/// What a literal means. A string refers to the text of its term. Any other term has no value: an IRI, a blank node,
/// a literal with a language or an unknown datatype, and one whose text does not fit its datatype.
using Value = std::variant<std::monostate, Number, DateTime, Duration, bool, std::string_view>;

Value parse_value(std::string_view text, std::string_view type_name);
Value value_of(rdf::TermView term);
/// The same, but a number or a date past its limit has no value, where `value_of` throws `limits::Exceeded`.
Value value_within_limits(rdf::TermView term);

/// In the canonical form. Unbound for no value.
rdf::Term term_of(const Value& value);

/// Empty on a type error.
std::optional<bool> effective_boolean_value(rdf::TermView term);

/// A literal without a language or a datatype.
inline bool is_simple(rdf::TermView term) {
  return term.is_literal() && term.datatype.empty() && term.language.empty();
}

}  // namespace wend::sparql::xsd
