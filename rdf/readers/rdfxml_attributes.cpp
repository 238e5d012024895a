#include "rdf/readers/rdfxml_attributes.hpp"

#include <algorithm>
#include <array>

#include "base/ascii.hpp"
#include "base/unicode.hpp"
#include "rdf/readers/syntax.hpp"
#include "rdf/vocabulary.hpp"

namespace wend::rdf {
namespace {

bool is_xml_name(std::string_view name) {
  for (std::size_t at = 0; at < name.size();) {
    const bool is_first = at == 0;
    const char32_t c = next_character(name, at);
    if (is_first ? !starts_xml_name(c) : !continues_xml_name(c)) return false;
  }
  return !name.empty();
}

/// Null for an attribute that has no role in the syntax.
RdfAttributes::Value* role_of(const XmlName& name, RdfAttributes& roles) {
  if (name.prefix == "xml")
    return name.local == "base" ? &roles.base : name.local == "lang" ? &roles.language : nullptr;
  if (roles.is_1_2 && name.space == vocabulary::its)
    return name.local == "dir" ? &roles.direction : name.local == "version" ? &roles.its_version : nullptr;
  const std::string_view local = rdf_name(name);
  if (local == "about") return &roles.about;
  if (local == "resource") return &roles.resource;
  if (local == "datatype") return &roles.datatype;
  if (local == "nodeID") return &roles.node_id;
  if (local == "ID") return &roles.id;
  if (local == "version") return &roles.version;
  if (local == "annotation") return &roles.annotation;
  if (local == "annotationNodeID") return &roles.annotation_node_id;
  return local == "parseType" ? &roles.parse_type : nullptr;
}

bool is_reserved_by_xml(const XmlName& name) {
  return ascii::equals_in_any_case((name.prefix.empty() ? name.local : name.prefix).substr(0, 3), "xml");
}

/// Documents from before 2004 write these without a namespace.
bool may_lack_namespace(std::string_view local) {
  return local == "ID" || local == "about" || local == "resource" || local == "parseType" || local == "type";
}

}  // namespace

Result<RdfAttributes> RdfAttributes::of(std::span<const XmlAttribute> attributes, bool within_1_2) {
  RdfAttributes roles{.is_1_2 = within_1_2};
  for (const auto& [name, value] : attributes) {
    if (name.local == "version" && name.space == vocabulary::rdf) roles.is_1_2 = is_1_2_or_later(value);
  }
  for (XmlAttribute attribute : attributes) {
    XmlName& name = attribute.name;
    if (name.space.empty() && may_lack_namespace(name.local)) name.space = vocabulary::rdf;
    if (Value* role = role_of(name, roles)) {
      *role = attribute.value;
    } else if (is_syntax_term(name) || rdf_name(name) == "li" || rdf_name(name) == "Description") {
      return failure("rdf:" + std::string(name.local) + " cannot be an attribute");
    } else if (!is_reserved_by_xml(name) && !name.space.empty()) {
      roles.properties.push_back(attribute);
    }
  }
  for (const Value& name : {roles.id, roles.node_id, roles.annotation_node_id}) {
    if (name && !is_xml_name(*name)) return failure("the identifier " + quote(*name) + " is not an XML name");
  }
  return roles;
}

std::string_view rdf_name(const XmlName& name) { return name.space == vocabulary::rdf ? name.local : ""; }

bool is_syntax_term(const XmlName& name) {
  static constexpr auto terms = std::to_array<std::string_view>(
      {"RDF", "ID", "about", "parseType", "resource", "nodeID", "datatype", "aboutEach", "aboutEachPrefix", "bagID"});
  return name.space == vocabulary::rdf && std::ranges::find(terms, name.local) != terms.end();
}

}  // namespace wend::rdf
