#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "rdf/readers/jsonld/entries.hpp"
#include "rdf/term.hpp"

/// Each function here gives an unbound term for what JSON-LD allows and RDF does not, such as a relative IRI.
namespace wend::rdf::jsonld {

/// The node that an expanded identifier names.
Term node_term(std::optional<std::string> identifier);

/// `language` may be empty.
Term string_term(std::string_view text, std::string_view language);

/// Value Expansion. `property` may be null.
Term scalar_term(const Context& context, const TermDefinition* property, const Json& scalar);

/// The literal of an object that has `@value`. Empty if that is null.
Result<std::optional<Term>> value_object_term(const Entries& entries);

}  // namespace wend::rdf::jsonld
