#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace wend::rdf {

/// The namespace that a well-known prefix such as "foaf" usually stands for.
std::optional<std::string_view> well_known_namespace(std::string_view prefix);

/// The same for the prefix of a whole name, which decides where a prefix has two meanings.
std::optional<std::string_view> usual_namespace_of(std::string_view name);

/// Spells out a name such as "rdfs:seeAlso". Empty if its prefix is not well known.
std::optional<std::string> expand_well_known(std::string_view name);

/// The IRI as a prefixed name. Empty if it is outside the namespace, or if its local part would need escapes.
std::optional<std::string> abbreviate(std::string_view iri, std::string_view prefix, std::string_view name_space);

}  // namespace wend::rdf
