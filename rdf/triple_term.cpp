#include "rdf/triple_term.hpp"

#include "rdf/packed_terms.hpp"

namespace wend::rdf {

std::string triple_term_too_deep() {
  return "triple terms are nested deeper than the limit of " + std::to_string(max_triple_term_depth);
}

Term triple_term(TermView subject, TermView predicate, TermView object) {
  if (!(subject.is_iri() || subject.is_blank()) || !predicate.is_iri() || !object.bound()) return {};
  Term triple{TermKind::triple};
  for (const TermView part : {subject, predicate, object}) pack(triple.value, part);
  return triple;
}

std::array<TermView, 3> parts_of(TermView triple) {
  std::string_view bytes = triple.value;
  return {unpack(bytes), unpack(bytes), unpack(bytes)};
}

std::size_t triple_term_depth(TermView term) {
  std::size_t depth = 0;
  for (; term.is_triple(); term = parts_of(term)[2]) ++depth;
  return depth;
}

bool holds_blank_node(TermView term) {
  bool found = false;
  for_each_plain_term(term, [&found](TermView part) { found = found || part.is_blank(); });
  return found;
}

Term replace_blank_nodes(TermView term, const std::function<Term(TermView blank)>& replace) {
  if (!term.is_triple()) return term.is_blank() ? replace(term) : Term::of(term);
  const auto [subject, predicate, object] = parts_of(term);
  const Term new_subject = replace_blank_nodes(subject, replace);
  return triple_term(new_subject.view(), predicate, replace_blank_nodes(object, replace).view());
}

}  // namespace wend::rdf
