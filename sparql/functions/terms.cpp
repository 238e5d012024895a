#include <algorithm>

#include "base/unicode.hpp"
#include "rdf/iri.hpp"
#include "rdf/vocabulary.hpp"
#include "sparql/functions/functions.hpp"
#include "sparql/xsd/value.hpp"

namespace wend::sparql::functions {
namespace {

std::string_view datatype_of(rdf::TermView literal) {
  if (!literal.language.empty()) return rdf::vocabulary::rdf_lang_string;
  return literal.datatype.empty() ? rdf::vocabulary::xsd_string : literal.datatype;
}

}  // namespace

bool is_of_kind(Function function, rdf::TermView term) {
  switch (function) {
    case Function::is_iri:
      return term.is_iri();
    case Function::is_blank:
      return term.is_blank();
    case Function::is_literal:
      return term.is_literal();
    default:
      return xsd::Number::of(term).has_value();
  }
}

rdf::Term on_terms(Function function, Arguments arguments) {
  const rdf::TermView term = arguments.front();
  const rdf::TermView last = arguments.back();
  switch (function) {
    case Function::str:
      return term.is_blank() ? rdf::Term{} : rdf::Term::literal(term.value);
    case Function::lang:
      return term.is_literal() ? rdf::Term::literal(term.language) : rdf::Term{};
    case Function::datatype:
      return term.is_literal() ? rdf::Term::iri(datatype_of(term)) : rdf::Term{};
    case Function::strdt:
      if (!xsd::is_simple(term) || !last.is_iri() || last.value == rdf::vocabulary::rdf_lang_string) return {};
      return rdf::Term::literal(term.value, last.value);
    default:
      if (!xsd::is_simple(term) || !xsd::is_simple(last) || !is_language_tag(last.value)) return {};
      return rdf::Term::tagged(term.value, last.value);
  }
}

rdf::Term make_iri(rdf::TermView reference, std::string_view base) {
  if (reference.is_iri()) return rdf::Term::of(reference);
  if (!xsd::is_simple(reference) || std::ranges::any_of(reference.value, rdf::is_banned_in_iri)) return {};
  return base.empty() ? rdf::Term::iri(reference.value) : rdf::Term::iri(rdf::resolve(base, reference.value));
}

}  // namespace wend::sparql::functions
