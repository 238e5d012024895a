#include "rdf/readers/jsonld/values.hpp"

#include "base/unicode.hpp"
#include "rdf/iri.hpp"
#include "rdf/readers/jsonld/literals.hpp"
#include "rdf/readers/jsonld/term_definer.hpp"

namespace wend::rdf::jsonld {
namespace {

bool is_iri_for_rdf(std::string_view iri) { return is_well_formed(iri) && iri.find('#') == iri.rfind('#'); }

}  // namespace

Term node_term(std::optional<std::string> identifier) {
  if (!identifier) return {};
  if (is_blank_identifier(*identifier)) return Term::blank(blank_label(std::string_view(*identifier).substr(2)));
  return is_iri_for_rdf(*identifier) ? Term{TermKind::iri, std::move(*identifier)} : Term{};
}

Term string_term(std::string_view text, std::string_view language) {
  return language.empty() || is_language_tag(language) ? Term::tagged(text, language) : Term{};
}

Term scalar_term(const Context& context, const TermDefinition* property, const Json& scalar) {
  const std::string_view type = property == nullptr ? std::string_view{} : property->type;
  if (!type.empty() && !type.starts_with('@')) return scalar_literal(scalar, type);
  if (!scalar.is_string()) return scalar_literal(scalar, {});
  if (type == "@id") return node_term(context.expand(scalar.text, Context::Relative::to_base));
  if (type == "@vocab") return node_term(context.expand(scalar.text, Context::Relative::to_either));
  return string_term(scalar.text,
                     property == nullptr ? context.language : property->language.value_or(context.language));
}

Result<std::optional<Term>> value_object_term(const Entries& entries) {
  const Json& value = *entries.find("@value")->value;
  const Entry* type = entries.find("@type");
  const Entry* language = entries.find("@language");
  const Entry* direction = entries.find("@direction");
  if (!entries.has_only({"@value", "@type", "@language", "@direction", "@index"}) ||
      (type != nullptr && (language != nullptr || direction != nullptr))) {
    return failure("invalid value object");
  }
  std::string datatype;
  if (type != nullptr && type->value->is_string()) {
    datatype = type->context->expand(type->value->text, Context::Relative::to_either).value_or("");
  }
  if (datatype == "@json") return json_literal(value);
  if (value.is_array() || value.is_object()) return failure("invalid value object value");
  if (direction != nullptr && !is_direction(*direction->value)) return failure("invalid base direction");
  if (language != nullptr && !language->value->is_string()) return failure("invalid language-tagged string");
  if (value.is_null()) return std::nullopt;
  if (language != nullptr) {
    if (!value.is_string()) return failure("invalid language-tagged value");
    return string_term(value.text, language->value->text);
  }
  if (type == nullptr) return scalar_literal(value, {});
  if (!is_well_formed(datatype)) return failure("invalid typed value");
  return is_iri_for_rdf(datatype) ? scalar_literal(value, datatype) : Term{};
}

}  // namespace wend::rdf::jsonld
