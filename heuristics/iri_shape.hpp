#pragma once

#include <string>
#include <string_view>

namespace wend::heuristics {

/// The IRI without its scheme, and with "#" for each number and "*" for each part that looks like a hash or a code:
/// "example.org/Department#/Student#".
std::string shape_of(std::string_view iri);
/// The shape with "*" for its last part, which is often a name of its own.
std::string generic_shape(std::string_view shape);

}  // namespace wend::heuristics
