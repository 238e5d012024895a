#include "sparql/term_text.hpp"

#include "rdf/numeral.hpp"
#include "rdf/prefixes.hpp"
#include "rdf/triple_term.hpp"
#include "rdf/vocabulary.hpp"

namespace wend::sparql {
namespace {

/// Whether the lexical form alone is read as this very literal.
bool can_stand_bare(rdf::TermView literal) {
  if (literal.datatype == rdf::vocabulary::xsd_boolean) return literal.value == "true" || literal.value == "false";
  const rdf::Numeral numeral = rdf::numeral_at_start(literal.value);
  return numeral.length == literal.value.size() && numeral.datatype == literal.datatype;
}

void append_abbreviated(std::string& out, std::string_view iri, Prefixes prefixes) {
  for (const auto& [prefix, name_space] : prefixes) {
    if (const std::optional<std::string> name = rdf::abbreviate(iri, prefix, name_space)) {
      out += *name;
      return;
    }
  }
  rdf::append_ntriples(out, rdf::TermView::iri(iri));
}

}  // namespace

void append_term(std::string& out, rdf::TermView term, Prefixes prefixes) {
  if (term.is_iri()) {
    append_abbreviated(out, term.value, prefixes);
  } else if (term.is_triple()) {
    out += "<<(";
    for (const rdf::TermView part : rdf::parts_of(term)) append_term(out += ' ', part, prefixes);
    out += " )>>";
  } else if (term.datatype.empty()) {
    rdf::append_ntriples(out, term);
  } else if (can_stand_bare(term)) {
    out += term.value;
  } else {
    rdf::append_ntriples(out, rdf::TermView::literal(term.value));
    append_abbreviated(out += "^^", term.datatype, prefixes);
  }
}

}  // namespace wend::sparql
