#pragma once

#include <string>
#include <string_view>

#include "rdf/term.hpp"
#include "rdf/vocabulary.hpp"

/// The values of the XML Schema datatypes that SPARQL's operators know. A datatype goes by its local name.
namespace wend::sparql::xsd {

/// Empty if the IRI is not one of XML Schema.
inline std::string_view local_name(std::string_view datatype) {
  return datatype.starts_with(rdf::vocabulary::xsd) ? datatype.substr(rdf::vocabulary::xsd.size()) : "";
}

inline rdf::Term typed(std::string lexical, std::string_view type) {
  return {rdf::TermKind::literal, std::move(lexical), std::string(rdf::vocabulary::xsd).append(type)};
}

inline rdf::TermView boolean_term(bool truth) {
  return {rdf::TermKind::literal, truth ? "true" : "false", rdf::vocabulary::xsd_boolean};
}

}  // namespace wend::sparql::xsd
