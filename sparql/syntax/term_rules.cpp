#include <fmt/core.h>

#include "base/ascii.hpp"
#include "rdf/iri.hpp"
#include "rdf/prefixes.hpp"
#include "rdf/vocabulary.hpp"
#include "sparql/syntax/grammar.hpp"

namespace wend::sparql::syntax {

Variable Grammar::var() {
  if (!in_.at(Terminal::variable)) in_.expected("a variable");
  Token name = in_.take();
  const auto [known, is_new] = variables_.try_emplace(name.value, static_cast<Variable>(query_.variables.size()));
  if (is_new) {
    variable_count_.take(name.offset);
    query_.variables.push_back({std::move(name.value)});
  }
  return known->second;
}

Variable Grammar::hidden_variable() {
  variable_count_.take(in_.offset());
  return query_.add_hidden_variable();
}

Node Grammar::var_or_iri() {
  if (in_.at(Terminal::variable)) return var();
  if (!at_iri()) in_.expected("a variable or an IRI");
  return rdf::Term::iri(iri());
}

std::string Grammar::iri() {
  if (in_.at(Terminal::iri)) return iriref();
  if (!in_.at(Terminal::prefixed_name)) in_.expected("an IRI");
  const std::string& name = in_.peek().value;
  const std::string prefix = name.substr(0, name.find(':'));
  if (assumes_prefixes_ && !namespaces_.contains(prefix)) assume_prefix(prefix, name);
  const auto declared = namespaces_.find(prefix);
  if (declared == namespaces_.end()) {
    if (name == "http:" || name == "https:") in_.fail("an IRI is written between '<' and '>'");
    in_.fail(fmt::format("the prefix '{0}:' is not declared; add this line before the query: PREFIX {0}: <{1}>", prefix,
                         rdf::well_known_namespace(prefix).value_or("...")));
  }
  std::string spelled = declared->second + name.substr(prefix.size() + 1);
  iri_bytes_.take(in_.take().offset, spelled.size());
  return spelled;
}

void Grammar::assume_prefix(const std::string& prefix, std::string_view name) {
  const auto name_space = rdf::usual_namespace_of(name);
  if (!name_space) return;
  namespaces_.emplace(prefix, *name_space);
  query_.prefixes.emplace_back(prefix, *name_space);
  query_.assumed_prefixes.push_back(prefix);
}

/// A relative IRI stays as it is written if there is no base.
std::string Grammar::iriref() {
  if (!in_.at(Terminal::iri)) in_.expected("an IRI between '<' and '>'");
  const Token reference = in_.take();
  const bool is_resolved = !query_.base.empty() && !rdf::is_absolute(reference.value);
  iri_bytes_.take(reference.offset, reference.value.size() + (is_resolved ? query_.base.size() : 0));
  return is_resolved ? rdf::resolve(query_.base, reference.value) : reference.value;
}

/// RDFLiteral, NumericLiteral or BooleanLiteral.
rdf::Term Grammar::literal() {
  const Token token = in_.take();
  if (token.kind == Terminal::number) return rdf::Term::literal(token.value, token.datatype);
  if (token.kind == Terminal::keyword)
    return rdf::Term::literal(ascii::to_lower(token.value), rdf::vocabulary::xsd_boolean);
  if (in_.at(Terminal::language)) return rdf::Term::tagged(token.value, in_.take().value);
  if (!in_.accept("^^")) return rdf::Term::literal(token.value);
  const std::string datatype = iri();
  rdf::Term typed = rdf::Term::literal(token.value, datatype);
  if (datatype == rdf::vocabulary::xsd_string) typed.suffix_as_written = "^^<" + datatype + ">";
  return typed;
}

bool Grammar::at_iri() const { return in_.at(Terminal::iri) || in_.at(Terminal::prefixed_name); }

bool Grammar::at_literal() const {
  return in_.at(Terminal::string) || in_.at(Terminal::number) || in_.at("true") || in_.at("false");
}

}  // namespace wend::sparql::syntax
