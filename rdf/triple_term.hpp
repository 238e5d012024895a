#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <string>
#include <string_view>

#include "rdf/term.hpp"

/// Triple terms, as RDF 1.2 has them: only the object of one can be another.
namespace wend::rdf {

/// How many triple terms may lie one within the other.
inline constexpr std::size_t max_triple_term_depth = 64;
/// The words for a triple term past that limit.
std::string triple_term_too_deep();

/// Unbound unless the subject is an IRI or a blank node, the predicate an IRI, and the object bound. The caller keeps
/// to the limit on depth.
Term triple_term(TermView subject, TermView predicate, TermView object);

/// The subject, the predicate and the object of a triple term, as views of its text.
std::array<TermView, 3> parts_of(TermView triple);

/// What the result formats call those parts.
inline constexpr std::array<std::string_view, 3> part_names{"subject", "predicate", "object"};

/// 0 for any term but a triple term.
std::size_t triple_term_depth(TermView term);

/// Calls `visit` with each IRI, blank node and literal in a triple term, or else with the term itself.
template <class Visit>
void for_each_plain_term(TermView term, const Visit& visit) {
  while (term.is_triple()) {
    const auto [subject, predicate, object] = parts_of(term);
    visit(subject);
    visit(predicate);
    term = object;
  }
  visit(term);
}

/// Whether the term is a blank node, or a triple term with one in it.
bool holds_blank_node(TermView term);

/// The term with each blank node in it replaced by what `replace` gives for it.
Term replace_blank_nodes(TermView term, const std::function<Term(TermView blank)>& replace);

}  // namespace wend::rdf
