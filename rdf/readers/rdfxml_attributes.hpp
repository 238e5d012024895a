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
  Value version, annotation, annotation_node_id, direction, its_version;  ///< Those of RDF 1.2.
  std::vector<XmlAttribute> properties;

  /// Whether RDF 1.2 is announced for the element, here or further out. If not, `its:dir` is a property like any other.
  bool is_1_2 = false;

  /// `within_1_2` is the `is_1_2` of the enclosing element.
  static Result<RdfAttributes> of(std::span<const XmlAttribute> attributes, bool within_1_2);
};

/// The local part of a name in the RDF namespace, or nothing.
std::string_view rdf_name(const XmlName& name);

/// Whether the name belongs to the syntax, now or in 1999, so that it is neither a class nor a property.
bool is_syntax_term(const XmlName& name);

}  // namespace wend::rdf
