#pragma once

#include <string>

#include "rdf/dictionary.hpp"

namespace wend::planner {

/// Interns a term of one of several numbered documents, whose blank nodes stay apart.
inline rdf::TermId intern_apart(rdf::Dictionary& terms, rdf::TermView term, unsigned document) {
  if (!term.is_blank()) return terms.intern(term);
  return terms.intern(rdf::TermView::blank(std::to_string(document) + " " + std::string(term.value)));
}

}  // namespace wend::planner
