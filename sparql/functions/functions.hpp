#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "rdf/term.hpp"
#include "sparql/function.hpp"

/// The functions that depend on nothing but their arguments, a family to a file. Every argument is bound. A type error
/// is an unbound term, or no truth value.
namespace wend::sparql::functions {

using Arguments = std::span<const rdf::TermView>;

/// `equal` to `greater_or_equal`.
std::optional<bool> compare(Function function, rdf::TermView left, rdf::TermView right);
rdf::Term equality_key(rdf::TermView term);

/// `add` to `floor`.
rdf::Term arithmetic(Function function, Arguments arguments);

/// `is_iri` to `is_numeric`.
bool is_of_kind(Function function, rdf::TermView term);
/// `str`, `lang`, `langdir`, `datatype`, `strdt`, `strlang` and `strlangdir`.
rdf::Term on_terms(Function function, Arguments arguments);
/// `triple` to `object`.
rdf::Term on_triple_terms(Function function, Arguments arguments);
rdf::Term make_iri(rdf::TermView reference, std::string_view base);

/// `strstarts`, `strends`, `contains` and `lang_matches`.
std::optional<bool> test_strings(Function function, rdf::TermView text, rdf::TermView sought);
/// The others from `strlen` to `concat`.
rdf::Term on_strings(Function function, Arguments arguments);

/// `year` to `tz`.
rdf::Term part_of_date(Function function, rdf::TermView date);

/// `md5` to `sha512`.
rdf::Term hash(Function function, rdf::TermView text);

/// Whether the IRI is that of a datatype that wend knows. A cast to any other is a type error.
bool is_cast(std::string_view datatype);
rdf::Term cast(std::string_view datatype, rdf::TermView term);

/// A literal with no datatype, and perhaps a language.
inline bool is_string(rdf::TermView term) { return term.is_literal() && term.datatype.empty(); }

/// A string in the language of `model`.
inline rdf::Term string_like(rdf::TermView model, std::string text) {
  return {rdf::TermKind::literal, std::move(text), {}, std::string(model.language)};
}

}  // namespace wend::sparql::functions
