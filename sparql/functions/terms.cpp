#include <algorithm>

#include "base/unicode.hpp"
#include "rdf/iri.hpp"
#include "rdf/triple_term.hpp"
#include "rdf/vocabulary.hpp"
#include "sparql/functions/functions.hpp"
#include "sparql/limits.hpp"
#include "sparql/xsd/value.hpp"

namespace wend::sparql::functions {
namespace {

std::string_view datatype_of(rdf::TermView literal) {
  if (!literal.direction().empty()) return rdf::vocabulary::rdf_dir_lang_string;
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
    case Function::is_triple:
      return term.is_triple();
    case Function::has_lang:
      return !term.language.empty();
    case Function::has_langdir:
      return !term.direction().empty();
    default:
      return xsd::Number::of(term).has_value();
  }
}

rdf::Term on_terms(Function function, Arguments arguments) {
  const rdf::TermView term = arguments.front();
  const rdf::TermView last = arguments.back();
  switch (function) {
    case Function::str:
      return term.is_blank() || term.is_triple() ? rdf::Term{} : rdf::Term::literal(term.value);
    case Function::lang:
      return term.is_literal() ? rdf::Term::literal(term.language_tag()) : rdf::Term{};
    case Function::langdir:
      return term.is_literal() ? rdf::Term::literal(term.direction()) : rdf::Term{};
    case Function::datatype:
      return term.is_literal() ? rdf::Term::iri(datatype_of(term)) : rdf::Term{};
    case Function::strdt:
      if (!xsd::is_simple(term) || !last.is_iri() || last.value == rdf::vocabulary::rdf_lang_string) return {};
      return last.value == rdf::vocabulary::rdf_dir_lang_string ? rdf::Term{}
                                                                : rdf::Term::literal(term.value, last.value);
    case Function::strlangdir:
      if (!std::ranges::all_of(arguments, xsd::is_simple) || !is_language_tag(arguments[1].value)) return {};
      return rdf::is_direction(last.value) ? rdf::Term::tagged(term.value, arguments[1].value, last.value)
                                           : rdf::Term{};
    default:
      if (!xsd::is_simple(term) || !xsd::is_simple(last) || !is_language_tag(last.value)) return {};
      return rdf::Term::tagged(term.value, last.value);
  }
}

rdf::Term on_triple_terms(Function function, Arguments arguments) {
  if (function == Function::triple) {
    if (rdf::triple_term_depth(arguments[2]) >= rdf::max_triple_term_depth) {
      throw limits::Exceeded(rdf::triple_term_too_deep());
    }
    limits::check_string_size(arguments[0].value.size() + arguments[1].value.size() + arguments[2].value.size());
    return rdf::triple_term(arguments[0], arguments[1], arguments[2]);
  }
  if (!arguments[0].is_triple()) return {};
  const auto [subject, predicate, object] = rdf::parts_of(arguments[0]);
  return rdf::Term::of(function == Function::subject ? subject : function == Function::predicate ? predicate : object);
}

rdf::Term make_iri(rdf::TermView reference, std::string_view base) {
  if (reference.is_iri()) return rdf::Term::of(reference);
  if (!xsd::is_simple(reference) || std::ranges::any_of(reference.value, rdf::is_banned_in_iri)) return {};
  return base.empty() ? rdf::Term::iri(reference.value) : rdf::Term::iri(rdf::resolve(base, reference.value));
}

}  // namespace wend::sparql::functions
