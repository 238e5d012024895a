#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "base/result.hpp"
#include "rdf/readers/xml_parser.hpp"

namespace wend::rdf {

/// The attributes of an element of RDF/XML, by their roles.
struct RdfAttributes {
  using Value = std::optional<std::string_view>;
  Value base, language, id, node_id, about, resource, datatype, parse_type;
  std::vector<XmlAttribute> properties;

  static Result<RdfAttributes> of(std::span<const XmlAttribute> attributes);
};

/// The local part of a name in the RDF namespace, or nothing.
std::string_view rdf_name(const XmlName& name);

/// Whether the name belongs to the syntax, now or in 1999, so that it is neither a class nor a property.
bool is_syntax_term(const XmlName& name);

}  // namespace wend::rdf
