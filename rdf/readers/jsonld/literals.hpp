#pragma once

#include <string>
#include <string_view>

#include "rdf/readers/jsonld/json.hpp"
#include "rdf/term.hpp"

namespace wend::rdf::jsonld {

/// The literal for a string, number or boolean. `datatype` may be empty.
Term scalar_literal(const Json& value, std::string_view datatype);

/// An rdf:JSON literal, in the canonical form of RFC 8785.
Term json_literal(const Json& value);

}  // namespace wend::rdf::jsonld
